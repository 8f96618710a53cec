#include "preview/file_marks.h"

#include "base/file.h"
#include "base/hash.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Linux stamps files with a clock that ticks every 10 ms at worst, and FAT keeps only every other second. */
#define FINE_TICK_SECONDS 0.03
#define COARSE_TICK_SECONDS 2.1

static uint64_t hash_names(const char *folder)
{
    FileListener listener = file_set_listener((FileListener){0}); /* which may be the caller */
    StringList names = {0};
    Error unreadable;
    uint64_t hash = 0;

    folder_list(folder, &names, &unreadable);
    for (size_t i = 0; i < names.count; i++)
        hash = hash_string(hash, names.items[i]);
    string_list_free(&names);
    file_set_listener(listener);
    return hash;
}

/* It is not mapped, since an editor may cut it short at any moment. */
static uint64_t hash_file(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    char chunk[1 << 16];
    uint64_t hash = 0;

    if (descriptor < 0)
        return 0;
    for (ssize_t length; (length = read(descriptor, chunk, sizeof chunk)) > 0;)
        hash = hash_bytes(hash, chunk, (size_t)length);
    close(descriptor);
    return hash;
}

static bool is_recent(struct timespec changed)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    return (double)(now.tv_sec - changed.tv_sec) + 1e-9 * (double)(now.tv_nsec - changed.tv_nsec) <
           (changed.tv_nsec != 0 ? FINE_TICK_SECONDS : COARSE_TICK_SECONDS);
}

static FileMark take_mark(const char *path, bool is_listed, bool needs_content)
{
    struct stat status;

    if (stat(path, &status) != 0)
        return (FileMark){.is_listed = is_listed};
    if (!S_ISREG(status.st_mode) && !(S_ISDIR(status.st_mode) && is_listed))
        return (FileMark){.is_listed = is_listed, .status = status.st_mode & S_IFMT};

    const int64_t facts[] = {(int64_t)status.st_dev, (int64_t)status.st_ino, status.st_size,
                             status.st_mtim.tv_sec,  status.st_mtim.tv_nsec, status.st_ctim.tv_sec,
                             status.st_ctim.tv_nsec};
    FileMark mark = {is_listed, is_recent(status.st_ctim), hash_bytes(0, facts, sizeof facts), 0};

    if (mark.is_recent || needs_content)
        mark.content = S_ISDIR(status.st_mode) ? hash_names(path) : hash_file(path);
    return mark;
}

FileMark file_mark_take(const char *path, bool is_listed)
{
    return take_mark(path, is_listed, false);
}

bool file_marks_have(const FileMarks *marks, const char *path, bool is_listed)
{
    FOR_EACH (const MarkedFile, file, marks)
        if (file->mark.is_listed == is_listed && string_equal(file->path, path))
            return true;
    return false;
}

void file_marks_add(FileMarks *marks, const char *path, FileMark mark)
{
    if (!file_marks_have(marks, path, mark.is_listed))
        ARRAY_PUSH(marks, (MarkedFile){string_copy(path), mark});
}

bool file_marks_are_current(FileMarks *marks)
{
    FOR_EACH (MarkedFile, file, marks) {
        FileMark now = take_mark(file->path, file->mark.is_listed, file->mark.is_recent);

        if (now.status != file->mark.status || (file->mark.is_recent && now.content != file->mark.content))
            return false;
        file->mark = now;
    }
    return true;
}

void file_marks_free(FileMarks *marks)
{
    FOR_EACH (MarkedFile, file, marks)
        free(file->path);
    free(marks->items);
    *marks = (FileMarks){0};
}
