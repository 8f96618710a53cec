/* The bolt of `primitive: beam`. The table in beam_fields.c says what each member means. */
#pragma once

#include "scene/curve.h"
#include "scene/node.h"

typedef struct {
    const Node *source;
    Curve to;
} Beam;
