/* Patterns of paths. `*`, `?` and `[a-z]` are the shell's, `{a,b}` is either, and `**` is any number of folders. A
 * folder stands for all that is under it. Hidden files are passed over. */
#pragma once

#include "base/text.h"

bool pattern_matches(const char *pattern, const char *path);

/* Appends the files that match, sorted. Both they and the pattern are written from `folder`. A file that matches only
 * by being under a folder, and not by its own name, must also be `wanted`, unless that is NULL. A link to a folder is
 * not searched, and is listed itself. */
bool pattern_find(const char *folder, const char *pattern, bool (*wanted)(const char *path), StringList *paths,
                  Error *error);

/* A pattern for just this path. */
char *pattern_escape(const char *path);
