#include "export/files/frames_on_disk.h"

#include "base/file.h"
#include "base/path.h"

#include <string.h>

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
