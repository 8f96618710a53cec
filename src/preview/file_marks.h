/* Noticing that a file is no longer as it was read. Files are looked at by their paths, and not subscribed to, so that
 * a save by rename, a changed link, a folder that is made later and a network's disk all work alike. */
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    bool is_listed;   /* a folder whose names matter. Of any other folder, only that it is one does */
    bool is_recent;   /* it could change again within the same tick of the disk's clock, so its content is compared */
    uint64_t status;  /* a hash of its identity, size and times; 0 if it is missing */
    uint64_t content; /* a hash, if it is recent */
} FileMark;

/* Take it before reading the file: a save between the two then counts as a change. */
FileMark file_mark_take(const char *path, bool is_listed);

typedef struct {
    char *path;
    FileMark mark;
} MarkedFile;

/* Zero is none. */
typedef ARRAY(MarkedFile) FileMarks;

bool file_marks_have(const FileMarks *marks, const char *path, bool is_listed);

/* A file that is there already keeps its earlier mark. */
void file_marks_add(FileMarks *marks, const char *path, FileMark mark);

/* Looks at every file again. */
bool file_marks_are_current(FileMarks *marks);

void file_marks_free(FileMarks *marks);
