/* The parts of a parameter that a page may change: each number, colour and switch in its value. A word has no control,
 * since it may name a file, and no control can be given a word. */
#pragma once

#include "document/parameters.h"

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
