#include "base/file.h"

#include "base/interrupt.h"
#include "base/path.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_exists(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0;
}

bool file_is_folder(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

FileIdentity file_identity(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 ? (FileIdentity){true, status.st_dev, status.st_ino} : (FileIdentity){0};
}

bool file_is_same(const char *a, const char *b)
{
    return file_identities_match(file_identity(a), file_identity(b));
}

bool file_read(const char *path, size_t limit, Text *contents, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL)
        return FAIL_INPUT(error, "%s: cannot open: %s; check the path", path, strerror(errno));

    char chunk[1 << 16];
    size_t length = 0;
    text_append(contents, "");
    while (contents->length <= limit && (length = fread(chunk, 1, sizeof chunk, file)) > 0)
        text_append_bytes(contents, chunk, length);
    int failure = ferror(file) ? errno : 0;
    fclose(file);

    if (failure != 0)
        return FAIL_INPUT(error, "%s: cannot read: %s; check the path", path, strerror(failure));
    if (contents->length > limit)
        return FAIL_INPUT(error, "%s: larger than the limit of %zu MB for this kind of file", path, limit / MEGABYTE);
    return true;
}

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

/* Where the file system allows, the file has no name until it is whole, so a kill leaves nothing behind. */
static int write_new_file(const char *folder, const char *path, const void *bytes, size_t length)
{
    int descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);

    if (descriptor >= 0) {
        char *handle = string_printf("/proc/self/fd/%d", descriptor);
        int failure = descriptor_write(descriptor, bytes, length) ? 0 : errno;
        bool linked = failure == 0 && linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;

        free(handle);
        close(descriptor);
        if (linked || failure != 0)
            return failure;
    }

    descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    int failure = write_and_close(descriptor, bytes, length);
    if (failure != 0 && descriptor >= 0)
        unlink(path);
    return failure;
}

bool staged_add(StagedFiles *files, const char *path, const void *bytes, size_t length, Error *error)
{
    char *folder = path_folder(path);
    char *temporary = NULL;
    bool ok = folder_create(folder, error) &&
              (!file_is_folder(path) || FAIL_ENVIRONMENT(error, "%s: cannot write: a folder has that name", path));
    int failure = EEXIST;

    for (size_t attempt = files->count; ok && failure == EEXIST; attempt++) {
        free(temporary);
        temporary = string_printf("%s/.emberbake-%ld-%zu.tmp", folder, (long)gettid(), attempt);
        failure = write_new_file(folder, temporary, bytes, length);
    }
    free(folder);

    ok = ok && (failure == 0 || FAIL_ENVIRONMENT(error, "%s: cannot write: %s", path, strerror(failure)));
    if (ok)
        ARRAY_PUSH(files, (StagedFile){string_copy(path), temporary});
    else
        free(temporary);
    return ok;
}

bool staged_commit(StagedFiles *files, Error *error)
{
    for (size_t i = 0; i < files->count; i++) {
        StagedFile *file = &files->items[i];

        if (rename(file->temporary, file->path) != 0)
            return FAIL_ENVIRONMENT(error, "%s: cannot write: %s", file->path, strerror(errno));
        free(file->temporary);
        file->temporary = NULL;
    }
    return true;
}

void staged_free(StagedFiles *files)
{
    for (size_t i = 0; i < files->count; i++) {
        if (files->items[i].temporary != NULL)
            unlink(files->items[i].temporary);
        free(files->items[i].temporary);
        free(files->items[i].path);
    }
    free(files->items);
    *files = (StagedFiles){0};
}

bool file_write(const char *path, const void *bytes, size_t length, Error *error)
{
    struct stat status;

    if (string_starts_with(path, "/dev/std") || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))) {
        int failure = write_and_close(open(path, O_WRONLY | O_APPEND | O_CLOEXEC), bytes, length);
        return failure == 0 || FAIL_ENVIRONMENT(error, "%s: cannot write: %s", path, strerror(failure));
    }

    StagedFiles staged = {0};
    bool ok = staged_add(&staged, path, bytes, length, error) && staged_commit(&staged, error);
    staged_free(&staged);
    return ok;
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

bool folder_list(const char *path, StringList *names, Error *error)
{
    DIR *folder = opendir(path);
    if (folder == NULL)
        return FAIL_INPUT(error, "%s: cannot list the folder: %s", path, strerror(errno));

    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder))
        if (entry->d_name[0] != '.')
            ARRAY_PUSH(names, string_copy(entry->d_name));
    closedir(folder);
    string_list_sort(names);
    return true;
}

static bool walk_below(const char *root, const char *below, bool (*wanted)(const char *), StringList *paths,
                       Error *error)
{
    StringList names = {0};
    char *folder = below[0] != '\0' ? path_join(root, below) : string_copy(root);
    bool ok = folder_list(folder, &names, error);

    for (size_t i = 0; ok && i < names.count; i++) {
        char *relative = path_join(below, names.items[i]);
        char *path = path_join(root, relative);
        struct stat status;

        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            ok = walk_below(root, relative, wanted, paths, error);
        else if (wanted(names.items[i]))
            ARRAY_PUSH(paths, string_copy(relative));
        free(path);
        free(relative);
    }
    free(folder);
    string_list_free(&names);
    return ok;
}

bool folder_walk(const char *root, bool (*wanted)(const char *name), StringList *paths, Error *error)
{
    return walk_below(root, "", wanted, paths, error);
}
