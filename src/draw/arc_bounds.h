/* The part of a sprite that an arc can reach. Drawing only that part gives the same picture sooner. */
#pragma once

#include "draw/batch.h"

/* In the sprite, from -0.5 to 0.5, y up. */
typedef struct {
    float low[2], high[2];
} SpritePart;

#define WHOLE_SPRITE ((SpritePart){{-0.5F, -0.5F}, {0.5F, 0.5F}})

/* For the particle whose sources are set. Its sprite must be a figure. */
SpritePart arc_bounds(const VertexBatch *batch);
