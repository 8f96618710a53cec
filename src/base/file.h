/* Reading, listing and safely writing files. A failed read is bad input; a failed write is the environment's fault. */
#pragma once

#include "base/text.h"

enum { MEGABYTE = 1 << 20 };

bool file_exists(const char *path);
bool file_is_folder(const char *path);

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

/* Replaces `path` in one step, creating its folder: a reader, or a kill at any moment, finds the old file or the new.
 * A device or pipe, such as /dev/stdout, is written in place. */
bool file_write(const char *path, const void *bytes, size_t length, Error *error);

typedef struct {
    char *path;
    char *temporary; /* hidden, beside it; NULL once it has taken the path */
} StagedFile;

/* Files that are all written before any takes its final name. Zero is none. */
typedef ARRAY(StagedFile) StagedFiles;

bool staged_add(StagedFiles *files, const char *path, const void *bytes, size_t length, Error *error);

/* Renames them, in order. */
bool staged_commit(StagedFiles *files, Error *error);

/* Removes those that were not committed. */
void staged_free(StagedFiles *files);

/* Writes all of it, through short writes and signals, unless the user has interrupted. Sets errno on failure. */
bool descriptor_write(int descriptor, const void *bytes, size_t length);

/* Creates the folder and its parents. */
bool folder_create(const char *path, Error *error);

/* Appends the names in the folder, sorted, without the hidden ones. */
bool folder_list(const char *path, StringList *names, Error *error);

/* Appends, in sorted order, the path from `root` of each file under it that `wanted` accepts by name.
 * Links to folders are not followed. */
bool folder_walk(const char *root, bool (*wanted)(const char *name), StringList *paths, Error *error);
