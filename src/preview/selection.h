/* What a page has chosen to see of a scene, as the query of an address gives it:
 *
 *   variant=NAME                       empty for none
 *   seed=N
 *   map=NAME                           a row of MAPS
 *   channels=rgb|alpha
 *   solo=emitters.NAME, or solo=gas
 *   params.NAME=VALUE                  a Control
 *
 * Only the form of each is checked here. selected_scene.h checks the names against the scene. */
#pragma once

#include "document/parameters.h"
#include "scene/model/map.h"

/* Zero is the scene as the command line gives it. */
typedef struct {
    StringList choices; /* each "key=value", sorted */
} Selection;

bool selection_add(Selection *selection, const char *key, const char *value, Error *error);
void selection_free(Selection *selection);

/* NULL if it was not chosen. */
const char *selection_get(const Selection *selection, const char *key);

MapKind selection_map(const Selection *selection);

/* One line for each choice. Equal selections give equal text. */
char *selection_to_text(const Selection *selection);
Selection selection_from_text(const char *text);

/* The parts of a parameter that a page may change: each number, colour and switch in its value. A word has no control,
 * since it may name a file, and no control can be given a word. */
typedef enum { CONTROL_NUMBER, CONTROL_COLOR, CONTROL_SWITCH } ControlKind;

typedef struct {
    ControlKind kind;
    const char *key;  /* "params.NAME" for a plain value; "params.NAME.N" for the Nth control in a list or a map */
    const char *path; /* for --set. It leads to this part alone, so the others still follow their `$name` */
    const Node *node;
} Control;

typedef ARRAY(Control) Controls;

/* In the order of the text. Free the items; the keys and paths are in the arena. */
Controls controls_of(const Parameter *parameter, Arena *arena);

/* Whether the value is of the control's kind. */
bool control_accepts(const Control *control, const char *value);
