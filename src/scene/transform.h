/* How an emitter is turned and scaled. The table in transform_fields.c says what each member means. */
#pragma once

#include "scene/curve.h"
#include "scene/node.h"

typedef enum { SPACE_WORLD, SPACE_LOCAL } Space;

typedef struct {
    const Node *source;
    Curve rotation, scale;
} Transform;
