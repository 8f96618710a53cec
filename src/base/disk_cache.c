#include "base/disk_cache.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/process.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each folder keeps to its own share, so that making room never lists the whole cache. */
enum { FOLDERS = 64, FOLDER_BYTES = 4 * MEGABYTE, NAME_LENGTH = 16 };

/* NULL if the user has no cache folder. */
static char *entry_path(const char *name, uint64_t key)
{
    const char *own = getenv("XDG_CACHE_HOME");
    const char *root = own != NULL && own[0] == '/' ? own : getenv("HOME");

    if (root == NULL || root[0] != '/')
        return NULL;
    return string_printf("%s%s/emberbake/%s/%02x/%016" PRIx64, root, root == own ? "" : "/.cache", name,
                         (unsigned)(key % FOLDERS), key);
}

/* An entry ends with the hash of the rest. It is read past base/file.h, since it is no input of the run. */
bool disk_cache_get(const char *name, uint64_t key, Text *value)
{
    char *path = entry_path(name, key);
    int descriptor = path != NULL ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW) : -1;

    free(path);
    if (descriptor < 0)
        return false;
    descriptor_read(descriptor, value);
    futimens(descriptor, NULL);
    close(descriptor);

    size_t length = value->length > sizeof key ? value->length - sizeof key : 0;
    uint64_t hash = hash_bytes(key, value->data, length);
    value->length = length > 0 && memcmp(value->data + length, &hash, sizeof hash) == 0 ? length : 0;
    value->data[value->length] = '\0';
    return value->length > 0;
}

/* Returns whether it had to remove one. */
static bool remove_oldest(DIR *folder)
{
    char oldest[NAME_LENGTH + 1] = "";
    time_t oldest_time = 0;
    blkcnt_t blocks = 0;

    rewinddir(folder);
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        struct stat status;

        if (strlen(entry->d_name) != NAME_LENGTH || fstatat(dirfd(folder), entry->d_name, &status, 0) != 0)
            continue;
        blocks += status.st_blocks;
        if (oldest[0] == '\0' || status.st_mtime < oldest_time) {
            memcpy(oldest, entry->d_name, sizeof oldest);
            oldest_time = status.st_mtime;
        }
    }
    return blocks * S_BLKSIZE > FOLDER_BYTES && unlinkat(dirfd(folder), oldest, 0) == 0;
}

void disk_cache_put(const char *name, uint64_t key, const Text *value)
{
    char *path = entry_path(name, key);
    if (path == NULL)
        return;

    uint64_t hash = hash_bytes(key, value->data, value->length);
    char *parent = path_folder(path);
    Text entry = {0};
    Error harmless;

    text_append_bytes(&entry, value->data, value->length);
    text_append_bytes(&entry, &hash, sizeof hash);

    DIR *folder = file_write(path, entry.data, entry.length, &harmless) ? opendir(parent) : NULL;
    while (folder != NULL && remove_oldest(folder))
        continue;
    if (folder != NULL)
        closedir(folder);
    text_free(&entry);
    free(parent);
    free(path);
}
