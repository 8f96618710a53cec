/* Changes to a scene's document before it is read: those of a variant, and those from the command line. */
#pragma once

#include "scene/node.h"

typedef struct {
    const char *path; /* "emitters.sparks.rate" */
    Node *value;      /* a null removes the key */
    Place place;      /* what to blame */
} Change;

typedef ARRAY(Change) Changes;

/* From "path.to.key=value". `origin` names the option in messages and must outlive the tree. */
bool change_parse(Arena *arena, const char *assignment, const char *origin, Change *change, Error *error);

/* What follows the path's first step and its dot, if that step is `key`; otherwise NULL. */
const char *change_path_under(const char *path, const char *key);

/* List items go by their `name`, their `type` or their index from 0, and missing maps are created. The value becomes
 * part of the tree. */
bool change_apply(Arena *arena, Node *root, const Change *change, Error *error);
