#include "export/files/frame_files.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/workers.h"
#include "export/files/stamp.h"
#include "image/exr.h"

#include <pthread.h>
#include <string.h>

bool image_file_encode(const Image *image, bool in_haste, Text *bytes, Error *error)
{
    if (image->is_half)
        return image_encode_exr(image, bytes, error);
    return (in_haste && !image->deep ? image_encode_png_fast : image_encode_png)(image, bytes, error);
}

PngFacts image_file_inspect(const char *path)
{
    MappedFile file = file_map(path);
    PngFacts png = png_inspect(file.bytes, file.length);
    PngFacts facts = png.is_png ? png : exr_inspect(file.bytes, file.length);

    file_unmap(&file);
    return facts;
}

char *image_file_of_map(const char *path, MapKind map)
{
    bool has_extension = path_has_extension(path, ".png") || path_has_extension(path, ".exr");
    const char *extension = has_extension ? path_extension(path) : path + strlen(path);

    if (map == MAP_NONE)
        return string_copy(path);
    return string_printf("%.*s.%s%s", (int)(extension - path), path, MAPS[map].name, extension);
}

enum { MOST_ENCODERS = 16 }; /* each holds up to two frames, and drawing cannot keep more of them busy */

typedef struct {
    Sink sink;
    Sequence sequence;
    Workers *workers;
    pthread_mutex_t lock;
    Error failure; /* the first */
} FileSink;

typedef struct {
    FileSink *sink;
    int frame;
    MapKind map;
    Image image;
} Encoding;

char *sequence_path(const Sequence *sequence, int frame, MapKind map)
{
    char *color = template_expand_frame(sequence->pattern, sequence->values, frame);
    char *path = image_file_of_map(color, map);

    free(color);
    return path;
}

uint64_t sequence_stamp(const Sequence *sequence, int frame, MapKind map)
{
    uint64_t hash = hash_number(sequence->inputs, (uint64_t)frame);

    return map == MAP_NONE ? hash : hash_number(hash_string(hash, MAPS[map].name), sequence->flip_green);
}

static void encode(void *context)
{
    Encoding *encoding = context;
    FileSink *sink = encoding->sink;
    char *path = sequence_path(&sink->sequence, encoding->frame, encoding->map);
    Text bytes = {0};
    Error error;

    bool ok = image_file_encode(&encoding->image, true, &bytes, &error);
    if (ok)
        stamp_bytes(&bytes, sequence_stamp(&sink->sequence, encoding->frame, encoding->map));
    if (!ok || !file_write(path, bytes.data, bytes.length, &error)) {
        pthread_mutex_lock(&sink->lock);
        if (sink->failure.kind == ERROR_NONE)
            sink->failure = error;
        pthread_mutex_unlock(&sink->lock);
    }
    text_free(&bytes);
    image_free(&encoding->image);
    free(path);
    free(encoding);
}

static bool is_well(FileSink *sink, Error *error)
{
    pthread_mutex_lock(&sink->lock);
    bool ok = sink->failure.kind == ERROR_NONE;
    if (!ok)
        *error = sink->failure;
    pthread_mutex_unlock(&sink->lock);
    return ok;
}

static bool write_map(Sink *base, int frame, MapKind map, Image image, Error *error)
{
    FileSink *sink = (FileSink *)base;
    Encoding *encoding = memory_allocate(1, sizeof *encoding);

    *encoding = (Encoding){sink, frame, map, image};
    workers_submit(sink->workers, encode, encoding);
    return is_well(sink, error);
}

static bool write_frame(Sink *base, int frame, Image image, Error *error)
{
    return write_map(base, frame, MAP_NONE, image, error);
}

static bool finish(Sink *base, Error *error)
{
    FileSink *sink = (FileSink *)base;

    workers_wait(sink->workers);
    return is_well(sink, error);
}

static void destroy(Sink *base)
{
    FileSink *sink = (FileSink *)base;

    workers_destroy(sink->workers);
    pthread_mutex_destroy(&sink->lock);
    free(sink);
}

Sink *file_sink_create(Sequence sequence, int threads)
{
    FileSink *sink = memory_allocate(1, sizeof *sink);

    *sink = (FileSink){.sink = {write_frame, finish, destroy, write_map},
                       .sequence = sequence,
                       .workers = workers_create(threads == 1              ? 0
                                                 : threads < MOST_ENCODERS ? threads
                                                                           : MOST_ENCODERS)};
    pthread_mutex_init(&sink->lock, NULL);
    return &sink->sink;
}

enum { FEWEST_DIGITS = 4, MOST_DIGITS = 5 };

void folder_cache_free(FolderCache *cache)
{
    free(cache->folder);
    string_list_free(&cache->names);
    *cache = (FolderCache){0};
}

static void read_folder(FolderCache *cache, const char *folder)
{
    Error no_such_folder;

    if (cache->folder != NULL && string_equal(cache->folder, folder))
        return;
    folder_cache_free(cache);
    cache->folder = string_copy(folder);
    folder_list(folder, &cache->names, &no_such_folder);
}

static size_t first_not_before(const StringList *sorted, const char *name)
{
    size_t first = 0;

    for (size_t end = sorted->count; first < end;) {
        size_t middle = (first + end) / 2;

        if (strcmp(sorted->items[middle], name) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

/* The path up to the frame's number; NULL if the pattern has none. */
static char *path_before_number(const char *pattern, TemplateValues values)
{
    char *zeros = template_expand_frame(pattern, values, 0);
    char *ones = template_expand_frame(pattern, values, 1111);
    int same = 0;

    while (zeros[same] != '\0' && zeros[same] == ones[same])
        same++;
    char *start = zeros[same] != '\0' ? string_printf("%.*s", same, zeros) : NULL;
    free(ones);
    free(zeros);
    return start;
}

/* Other digits may follow the number, so each of its lengths is tried. */
static void try_numbers(const char *digits, const char *pattern, TemplateValues values, FrameList *frames)
{
    int frame = 0;

    for (int length = 1; length <= MOST_DIGITS && digits[length - 1] >= '0' && digits[length - 1] <= '9'; length++) {
        frame = 10 * frame + digits[length - 1] - '0';
        if (length < FEWEST_DIGITS)
            continue;

        char *path = template_expand_frame(pattern, values, frame);
        if (file_exists(path))
            ARRAY_PUSH(frames, frame);
        free(path);
    }
}

static int compare_frames(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void sort_without_repeats(FrameList *frames)
{
    size_t kept = 0;

    if (frames->count > 1)
        qsort(frames->items, frames->count, sizeof *frames->items, compare_frames);
    for (size_t i = 0; i < frames->count; i++)
        if (kept == 0 || frames->items[kept - 1] != frames->items[i])
            frames->items[kept++] = frames->items[i];
    frames->count = kept;
}

void frames_on_disk(FolderCache *cache, const char *pattern, TemplateValues values, FrameList *frames)
{
    char *start = path_before_number(pattern, values);
    if (start == NULL)
        return;

    const char *prefix = path_name(start);
    char *folder = path_folder(start);
    read_folder(cache, folder);
    for (size_t i = first_not_before(&cache->names, prefix);
         i < cache->names.count && string_starts_with(cache->names.items[i], prefix); i++)
        try_numbers(cache->names.items[i] + strlen(prefix), pattern, values, frames);
    sort_without_repeats(frames);
    free(folder);
    free(start);
}
