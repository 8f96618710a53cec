/* Writing and removing files so that nothing is lost half way. A failure is the environment's fault. */
#pragma once

#include "base/cleanup.h"
#include "base/text.h"

/* Replaces `path` in one step, creating its folder: a reader, or a kill at any moment, finds the old file or the new.
 * A symbolic link stays, and the file that it leads to is replaced. A stream is written in place. */
bool file_write(const char *path, const void *bytes, size_t length, Error *error);

/* Whether it is a device or a pipe, or stands for an open descriptor as /dev/stdout does. */
bool file_is_stream(const char *path);

/* Succeeds too if there is no such file. */
bool file_remove(const char *path, Error *error);

typedef struct {
    char *path;              /* as given, for messages */
    char *target;            /* with any link followed */
    CleanupEntry *temporary; /* hidden, beside the target; NULL once it has taken the target's name */
} StagedFile;

/* Files that are all written before any takes its final name. Zero is none. */
typedef struct {
    StagedFile *items;
    size_t count, capacity;
    bool is_locked;
    int folder; /* the descriptor that holds the lock */
} StagedFiles;

bool staged_add(StagedFiles *files, const char *path, const void *bytes, size_t length, Error *error);

/* Keeps other processes from committing several files in the last file's folder, until staged_free. It waits for one
 * that is doing so, and fails after half a minute. Call it only to look at the folder before a commit. */
bool staged_lock(StagedFiles *files, Error *error);

/* Renames them, in order; several, under the lock. Only SIGKILL or a failing disk can come between two of them. */
bool staged_commit(StagedFiles *files, Error *error);

/* Removes those that were not committed. */
void staged_free(StagedFiles *files);

/* Writes all of it, through short writes and signals, unless the user has interrupted. Sets errno on failure. */
bool descriptor_write(int descriptor, const void *bytes, size_t length);

/* Creates the folder and its parents. */
bool folder_create(const char *path, Error *error);
