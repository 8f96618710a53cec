/* A scene's parameters: named values that the rest of it refers to as `$name`. */
#pragma once

#include "document/changes.h"

enum { LIMIT_PARAMETERS = 2048 };

typedef struct {
    const char *name;
    Place place;       /* of the name */
    const Node *value; /* after any variant and overrides, with other parameters filled in */
    bool is_long_form; /* it is written as a map with the key `value` */
    double min, max;   /* infinite where not given */
    const char *help;  /* or NULL */
} Parameter;

typedef struct {
    const Parameter *items;
    size_t count;
} Parameters;

/* The length of the name that `text` starts with, or 0. */
size_t parameter_name_length(const char *text);

/* Below, `params` is the value of that key, or NULL if the scene has none. */

/* Checks the names, and drops the author's own x- keys. */
bool parameters_check_names(Node *params, Error *error);

/* Appends those of the changes that are under `params`, each for one parameter, in the order in which to apply them:
 * a parameter's own stay in their order, after those of the parameters that it names. */
bool parameters_pick_changes(Arena *arena, const Node *params, const Changes *changes, Changes *picked, Error *error);

/* Applies one of those. A declaration keeps its range and its help. */
bool parameters_change(Arena *arena, Node *params, const Change *change, Error *error);

/* Reads one child of `params`, in which other parameters have been filled in, and checks it against its range. */
bool parameter_read(const Node *declaration, Parameter *parameter, Error *error);
