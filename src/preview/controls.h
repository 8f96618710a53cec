/* The parts of a parameter that a page may change: each number, colour and switch in its value. A word has no control,
 * since it may name a file, and no control can be given a word. */
#pragma once

#include "preview/selection.h"

typedef enum { CONTROL_NUMBER, CONTROL_COLOR, CONTROL_SWITCH } ControlKind;

typedef struct {
    ControlKind kind;
    const char *key; /* "params.NAME" for a plain value; "params.NAME.N" for the Nth control in a list or a map */
    const Node *node;
} Control;

typedef ARRAY(Control) Controls;

/* In the order of the text. Free the items; the keys are in the arena. */
Controls controls_of(const Parameter *parameter, Arena *arena);

/* Whether the value is of the control's kind. */
bool control_accepts(const Control *control, const char *value);

/* Appends the parameter's value as YAML on one line, with the selection's value for each of `controls` that has one. */
void controls_write_value(Text *text, const Parameter *parameter, const Controls *controls, const Selection *selection);
