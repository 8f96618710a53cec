/* Finding, reading and listing files. A failed read is bad input. */
#pragma once

#include "base/text.h"

enum { MEGABYTE = 1 << 20 };

/* A callback for each path that this thread is about to look for or read, whether or not it is there. So it learns all
 * that a result depends on, even if the result is a failure. Zero is no listener. */
typedef struct {
    void (*hear)(void *context, const char *path, bool is_listed); /* `is_listed`: a folder's names are read */
    void *context;
} FileListener;

/* Returns the one that it replaces. */
FileListener file_set_listener(FileListener listener);

typedef enum { OVERLAID_NOTHING, OVERLAID_FILE, OVERLAID_FOLDER } Overlaid;

/* Files that stand in for those on the disk, whenever this thread looks for, reads or lists one. */
typedef struct {
    Overlaid (*kind_of)(const void *context, const char *path);
    bool (*read)(const void *context, const char *path, Text *contents, Error *error); /* an OVERLAID_FILE */
    void (*relist)(const void *context, const char *folder, StringList *names);        /* changes the disk's names */
    const void *context;
} FileOverlay;

/* NULL for the disk alone. */
void file_set_overlay(const FileOverlay *overlay);

bool file_exists(const char *path);
bool file_is_folder(const char *path);
bool file_is_link(const char *path);

/* In bytes; 0 if there is no such file. */
size_t file_size(const char *path);

/* The absolute path, with no dots and every link followed. Its last parts need not exist yet. */
char *file_resolve(const char *path);

/* The same, but a link at the very end is kept. So it names an entry of a folder, however that folder is spelled. */
char *file_resolve_entry(const char *path);

/* The relative path from a folder to a file, with the links in both followed. */
char *file_path_from(const char *folder, const char *path);

/* What a file is, by whatever path. */
typedef struct {
    bool exists;
    unsigned long long device, node;
} FileIdentity;

FileIdentity file_identity(const char *path);

static inline bool file_identities_match(FileIdentity a, FileIdentity b)
{
    return a.exists && b.exists && a.device == b.device && a.node == b.node;
}

/* Whether both exist and are one file. */
bool file_is_same(const char *a, const char *b);

/* Appends the file's bytes to `contents`, refusing more than `limit`. */
bool file_read(const char *path, size_t limit, Text *contents, Error *error);

/* A file's bytes, read only as they are touched. They have no NUL after them. */
typedef struct {
    const unsigned char *bytes;
    size_t length;
} MappedFile;

/* Zero for a file that is missing, empty, unreadable or not a plain file. */
MappedFile file_map(const char *path);
void file_unmap(MappedFile *file);

/* Whether the file consists of exactly these bytes, of which there must be at least one. */
bool file_holds(const char *path, const void *bytes, size_t length);

/* Appends the names in the folder, sorted, without the hidden ones. */
bool folder_list(const char *path, StringList *names, Error *error);

/* Appends, in sorted order, the path from `root` of each file under it that `wanted` accepts by name.
 * Links to folders are not followed. */
bool folder_walk(const char *root, bool (*wanted)(const char *name), StringList *paths, Error *error);
