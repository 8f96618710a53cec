/* A scene's variants: named sets of changes. `variants` is the value of that key, or NULL if there is none. */
#pragma once

#include "document/changes.h"

enum { LIMIT_VARIANTS = 256 };

/* Checks their form, and appends their names. */
bool variants_list(const Node *variants, StringList *names, Error *error);

/* Appends one variant's changes. `path` is the scene's, for the message if there is no such variant. */
bool variants_add_changes(Arena *arena, const Node *variants, const char *name, const char *path, Changes *changes,
                          Error *error);
