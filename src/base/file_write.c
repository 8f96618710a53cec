#include "base/file_write.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool descriptor_write(int descriptor, const void *bytes, size_t length)
{
    for (const char *next = bytes; length > 0;) {
        ssize_t written = write(descriptor, next, length);

        if (written < 0 && errno != EINTR)
            return false;
        next += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
        if (length > 0 && interrupt_signal() != 0) {
            errno = EINTR;
            return false;
        }
    }
    return true;
}

/* Returns 0 or an errno value. */
static int write_and_close(int descriptor, const void *bytes, size_t length)
{
    int failure = descriptor < 0 || !descriptor_write(descriptor, bytes, length) ? errno : 0;

    if (descriptor >= 0 && close(descriptor) != 0 && failure == 0)
        failure = errno;
    return failure;
}

/* Gives the entry's path to the open file that `handle` stands for; or with NULL to a new, empty file, whose descriptor
 * it returns. Returns -1, and sets errno, on failure. */
static int name_temporary(CleanupEntry *entry, const char *handle)
{
    cleanup_lock();
    int result = handle != NULL ? linkat(AT_FDCWD, handle, AT_FDCWD, entry->path, AT_SYMLINK_FOLLOW)
                                : open(entry->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    int failure = errno;

    if (result >= 0)
        cleanup_add(entry);
    cleanup_unlock();
    errno = failure;
    return result;
}

static void remove_temporary(CleanupEntry *entry)
{
    cleanup_lock();
    unlink(entry->path);
    cleanup_drop(entry);
    cleanup_unlock();
}

/* Where the file system allows, the file has no name until it is whole, so a kill leaves nothing behind. Returns 0 or
 * an errno value. */
static int write_temporary(const char *folder, CleanupEntry *entry, const void *bytes, size_t length)
{
    int descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);

    if (descriptor >= 0) {
        char *handle = string_printf("/proc/self/fd/%d", descriptor);
        int failure = descriptor_write(descriptor, bytes, length) ? 0 : errno;
        bool linked = failure == 0 && name_temporary(entry, handle) == 0;

        free(handle);
        close(descriptor);
        if (linked || failure != 0)
            return failure;
    }

    descriptor = name_temporary(entry, NULL);
    int failure = write_and_close(descriptor, bytes, length);
    if (failure != 0 && descriptor >= 0)
        remove_temporary(entry);
    return failure;
}

static void staged_file_free(StagedFile *file)
{
    if (file->temporary != NULL)
        free(file->temporary->path);
    free(file->temporary);
    free(file->target);
    free(file->path);
}

bool staged_add(StagedFiles *files, const char *path, const void *bytes, size_t length, Error *error)
{
    StagedFile file = {string_copy(path), file_is_link(path) ? file_resolve(path) : string_copy(path),
                       memory_allocate(1, sizeof(CleanupEntry))};
    char *folder = path_folder(file.target);
    bool ok = folder_create(folder, error) &&
              (!file_is_folder(path) || FAIL_ENVIRONMENT(error, "%s: cannot write: a folder has that name", path)) &&
              (!file_is_stream(path) || FAIL_ENVIRONMENT(error, "%s: cannot write: it is a device or a pipe", path));
    int failure = EEXIST;

    for (size_t attempt = files->count; ok && failure == EEXIST; attempt++) {
        free(file.temporary->path);
        file.temporary->path = string_printf("%s/.emberbake-%ld-%zu.tmp", folder, (long)gettid(), attempt);
        failure = write_temporary(folder, file.temporary, bytes, length);
    }
    free(folder);

    ok = ok && (failure == 0 || FAIL_ENVIRONMENT(error, "%s: cannot write: %s", path, strerror(failure)));
    if (ok)
        ARRAY_PUSH(files, file);
    else
        staged_file_free(&file);
    return ok;
}

/* A folder cannot be opened for writing, so it can only have shared locks. Each process takes one, and gives it up
 * again unless it is alone. A file system that has no locks cannot be helped, and is no reason to refuse the work. */
static bool try_lock(int folder)
{
    struct flock rival = {.l_type = F_WRLCK};

    if (fcntl(folder, F_OFD_SETLK, &(struct flock){.l_type = F_RDLCK}) != 0 ||
        fcntl(folder, F_OFD_GETLK, &rival) != 0 || rival.l_type == F_UNLCK)
        return true;
    fcntl(folder, F_OFD_SETLK, &(struct flock){.l_type = F_UNLCK});
    return false;
}

/* The lock is on the folder, so it needs no file of its own, and it ends with the process. Nobody holds two. It is not
 * flock(2), which a script that runs us may itself hold on that folder. Pauses differ, so that rivals fall out of step.
 */
bool staged_lock(StagedFiles *files, Error *error)
{
    enum { PATIENCE_SECONDS = 30, MICROSECONDS = 1000000, SHORTEST_PAUSE = 1000, PAUSE_SPREAD = 8000 };

    if (files->is_locked || files->count < 2)
        return true;

    const StagedFile *last = &files->items[files->count - 1];
    char *folder = path_folder(last->target);
    files->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    files->is_locked = files->folder >= 0;
    free(folder);

    for (uint64_t waited = 0; files->is_locked && !try_lock(files->folder);) {
        useconds_t pause = SHORTEST_PAUSE + (useconds_t)(hash_number((uint64_t)getpid(), waited) % PAUSE_SPREAD);

        if (waited > (uint64_t)PATIENCE_SECONDS * MICROSECONDS)
            return FAIL_ENVIRONMENT(
                error,
                "%s: cannot write: another command has had the folder locked for %d seconds; let it "
                "go on, or end it",
                last->path, PATIENCE_SECONDS);
        if (!interrupt_check(error))
            return false;
        usleep(pause);
        waited += pause;
    }
    return true;
}

bool staged_commit(StagedFiles *files, Error *error)
{
    size_t done = 0;

    if (!staged_lock(files, error))
        return false;
    cleanup_lock();
    for (; done < files->count && rename(files->items[done].temporary->path, files->items[done].target) == 0; done++)
        cleanup_drop(files->items[done].temporary);
    int failure = errno;
    cleanup_unlock();

    for (size_t i = 0; i < done; i++) {
        free(files->items[i].temporary->path);
        free(files->items[i].temporary);
        files->items[i].temporary = NULL;
    }
    return done == files->count ||
           FAIL_ENVIRONMENT(error, "%s: cannot write: %s", files->items[done].path, strerror(failure));
}

void staged_free(StagedFiles *files)
{
    FOR_EACH (StagedFile, file, files) {
        if (file->temporary != NULL)
            remove_temporary(file->temporary);
        staged_file_free(file);
    }
    if (files->is_locked)
        close(files->folder);
    free(files->items);
    *files = (StagedFiles){0};
}

bool file_is_stream(const char *path)
{
    struct stat status;

    return string_starts_with(path, "/dev/std") || string_starts_with(path, "/dev/fd/") ||
           string_starts_with(path, "/proc/self/fd/") ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool file_write(const char *path, const void *bytes, size_t length, Error *error)
{
    if (file_is_stream(path)) {
        int failure = write_and_close(open(path, O_WRONLY | O_APPEND | O_CLOEXEC), bytes, length);
        return failure == 0 || FAIL_ENVIRONMENT(error, "%s: cannot write: %s", path, strerror(failure));
    }

    StagedFiles staged = {0};
    bool ok = staged_add(&staged, path, bytes, length, error) && staged_commit(&staged, error);
    staged_free(&staged);
    return ok;
}

bool file_remove(const char *path, Error *error)
{
    return unlink(path) == 0 || errno == ENOENT ||
           FAIL_ENVIRONMENT(error, "%s: cannot remove: %s", path, strerror(errno));
}

bool folder_create(const char *path, Error *error)
{
    if (file_is_folder(path))
        return true;

    char *parent = path_folder(path);
    bool ok = string_equal(parent, path) || folder_create(parent, error);
    free(parent);

    if (ok && mkdir(path, 0777) != 0) {
        const char *cause = errno == EEXIST ? "a file has that name" : strerror(errno);
        ok = file_is_folder(path) || FAIL_ENVIRONMENT(error, "%s: cannot create the folder: %s", path, cause);
    }
    return ok;
}
