/* The files of a git revision, as an overlay on the work tree. It asks the `git` program only for those that differ, as
 * they are read, and writes nothing. A file that the revision lacks is left out of listings, but can still be read, so
 * that a new scene or suite can be tried on old shaders. */
#pragma once

#include "base/file.h"

typedef struct Revision Revision;

/* The repository is the one that holds the first of `paths` that is in any. */
Revision *revision_create(const char *name, const StringList *paths, Error *error);
void revision_destroy(Revision *revision);

/* As the user wrote it. */
const char *revision_name(const Revision *revision);

const FileOverlay *revision_overlay(const Revision *revision);

/* Refuses a file that is outside the repository, of which the revision can say nothing. */
bool revision_check_covers(const Revision *revision, const char *path, Error *error);

/* Whether the file is new since then, or git does not track it. */
bool revision_lacks(const Revision *revision, const char *path);

/* The path that the file had then: the same, or that of a file which is gone and which it is much like; or NULL if it
 * is new. */
char *revision_earlier_path(const Revision *revision, const char *path);

/* Whether the overlay has other bytes for it than the disk. No overlay may be set. */
bool revision_differs(const Revision *revision, const char *path);
