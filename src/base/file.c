#include "base/file.h"

#include "base/path.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static _Thread_local FileListener current_listener;

FileListener file_set_listener(FileListener listener)
{
    FileListener before = current_listener;

    current_listener = listener;
    return before;
}

static void announce(const char *path, bool is_listed)
{
    if (current_listener.hear != NULL)
        current_listener.hear(current_listener.context, path, is_listed);
}

static _Thread_local const FileOverlay *current_overlay;

void file_set_overlay(const FileOverlay *overlay)
{
    current_overlay = overlay;
}

static Overlaid overlaid(const char *path)
{
    return current_overlay != NULL ? current_overlay->kind_of(current_overlay->context, path) : OVERLAID_NOTHING;
}

bool file_exists(const char *path)
{
    struct stat status;

    announce(path, false);
    return stat(path, &status) == 0 || overlaid(path) != OVERLAID_NOTHING;
}

bool file_is_folder(const char *path)
{
    struct stat status;

    announce(path, false);

    Overlaid kind = overlaid(path);
    if (kind != OVERLAID_NOTHING)
        return kind == OVERLAID_FOLDER;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_is_link(const char *path)
{
    struct stat status;

    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

size_t file_size(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 ? (size_t)status.st_size : 0;
}

static char *resolve(const char *path, int links_left)
{
    char *real = realpath(path, NULL);
    if (real != NULL || string_equal(path, "."))
        return real != NULL ? real : string_copy(path);

    const char *name = path_name(path);
    char *written_folder = path_folder(path);
    char *folder = resolve(written_folder, links_left);
    char *joined = string_equal(name, "..")                     ? path_folder(folder)
                   : name[0] == '\0' || string_equal(name, ".") ? string_copy(folder)
                                                                : path_join(folder, name);
    char target[PATH_MAX] = "";

    if (links_left > 0 && readlink(joined, target, sizeof target - 1) > 0) {
        char *followed = path_join(folder, target);

        free(joined);
        joined = resolve(followed, links_left / 2); /* halved, since each part of the target may be a link too */
        free(followed);
    }
    free(folder);
    free(written_folder);
    return joined;
}

char *file_resolve(const char *path)
{
    return resolve(path, 128);
}

char *file_resolve_entry(const char *path)
{
    char *written = path_folder(path);
    char *folder = file_resolve(written);
    char *entry = path_join(folder, path_name(path));

    free(folder);
    free(written);
    return entry;
}

char *file_path_from(const char *folder, const char *path)
{
    char *from = file_resolve(folder);
    char *to = file_resolve(path);
    char *way = path_between(from, to);

    free(from);
    free(to);
    return way;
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

static bool read_from_disk(const char *path, size_t limit, Text *contents, Error *error)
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

    return failure == 0 || FAIL_INPUT(error, "%s: cannot read: %s; check the path", path, strerror(failure));
}

bool file_read(const char *path, size_t limit, Text *contents, Error *error)
{
    announce(path, false);
    if (overlaid(path) == OVERLAID_FILE ? !current_overlay->read(current_overlay->context, path, contents, error)
                                        : !read_from_disk(path, limit, contents, error))
        return false;
    if (contents->length > limit)
        return FAIL_INPUT(error, "%s: larger than the limit of %zu MB for this kind of file", path, limit / MEGABYTE);
    return true;
}

static MappedFile map_overlaid(const char *path)
{
    Text text = {0};
    Error unreadable;
    void *bytes = file_read(path, SIZE_MAX, &text, &unreadable)
                      ? mmap(NULL, text.length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                      : MAP_FAILED;
    MappedFile file = bytes != MAP_FAILED ? (MappedFile){memcpy(bytes, text_string(&text), text.length), text.length}
                                          : (MappedFile){0};

    text_free(&text);
    return file;
}

MappedFile file_map(const char *path)
{
    announce(path, false);
    if (overlaid(path) == OVERLAID_FILE)
        return map_overlaid(path);

    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct stat status;
    void *bytes = descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)
                      ? mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0)
                      : MAP_FAILED;

    if (descriptor >= 0)
        close(descriptor);
    return bytes != MAP_FAILED ? (MappedFile){bytes, (size_t)status.st_size} : (MappedFile){0};
}

void file_unmap(MappedFile *file)
{
    if (file->bytes != NULL)
        munmap((void *)file->bytes, file->length);
    *file = (MappedFile){0};
}

bool file_holds(const char *path, const void *bytes, size_t length)
{
    MappedFile file = file_map(path);
    bool same = file.bytes != NULL && file.length == length && memcmp(file.bytes, bytes, length) == 0;

    file_unmap(&file);
    return same;
}

bool folder_list(const char *path, StringList *names, Error *error)
{
    announce(path, true);

    DIR *folder = opendir(path);
    if (folder == NULL && overlaid(path) != OVERLAID_FOLDER)
        return FAIL_INPUT(error, "%s: cannot list the folder: %s", path, strerror(errno));

    for (const struct dirent *entry = NULL; folder != NULL && (entry = readdir(folder)) != NULL;)
        if (entry->d_name[0] != '.')
            ARRAY_PUSH(names, string_copy(entry->d_name));
    if (folder != NULL)
        closedir(folder);
    if (current_overlay != NULL)
        current_overlay->relist(current_overlay->context, path, names);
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

        if (lstat(path, &status) == 0 ? S_ISDIR(status.st_mode) : overlaid(path) == OVERLAID_FOLDER)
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
