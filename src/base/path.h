/* Paths as strings. Nothing here touches the disk. */
#pragma once

#include <stdbool.h>

/* "a/b.c.yaml" gives the name "b.c.yaml", the extension ".yaml" ("" if none), the stem "b.c" and the folder "a". */
const char *path_name(const char *path);
const char *path_extension(const char *path);
char *path_stem(const char *path);
char *path_folder(const char *path);

/* Ignores case. */
bool path_has_extension(const char *path, const char *extension);

/* `extensions` ends with NULL. */
bool path_has_any_extension(const char *path, const char *const *extensions);

/* `name` as seen from `folder`; an absolute name stands as it is. */
char *path_join(const char *folder, const char *name);

/* How many folders one must leave and enter to go from one file to the other. Both are written from the same place. */
int path_distance(const char *a, const char *b);

/* The relative way from one folder to another. Both are absolute, with no links, dots or doubled slashes. */
char *path_between(const char *from, const char *to);
