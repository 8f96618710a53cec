#include "export/files/frame_files.h"

#include "base/file_write.h"
#include "base/hash.h"
#include "base/workers.h"
#include "export/files/image_files.h"
#include "export/files/stamp.h"

#include <pthread.h>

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
