/* Changes to a scene's document before it is read: those of a variant, and those from the command line. */
#pragma once

#include "document/node.h"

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

/* Hears of each node that a path is about to lead into, and may alter it. It sets the error if it fails. */
typedef struct {
    bool (*enter)(void *context, Node *node);
    void *context;
} ChangeHook;

/* List items go by their `name`, their `type` or their index from 0, and missing maps are created. The value becomes
 * part of the tree. `hook` may be NULL. */
bool change_apply(Arena *arena, Node *root, const Change *change, const ChangeHook *hook, Error *error);

/* A scene's variants: named sets of changes. `variants` is the value of that key, or NULL if there is none. */

enum { LIMIT_VARIANTS = 256 };

/* Checks their form, and appends their names. */
bool variants_list(const Node *variants, StringList *names, Error *error);

/* Appends one variant's changes. `path` is the scene's, for the message if there is no such variant. */
bool variants_add_changes(Arena *arena, const Node *variants, const char *name, const char *path, Changes *changes,
                          Error *error);
