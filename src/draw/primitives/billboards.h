/* Flat sprites: quads, points and streaks. */
#pragma once

#include "draw/batch.h"

/* In the sprite, from -0.5 to 0.5, y up. */
typedef struct {
    float low[2], high[2];
} SpritePart;

#define WHOLE_SPRITE ((SpritePart){{-0.5F, -0.5F}, {0.5F, 0.5F}})

/* The part of a sprite that an arc can reach. Drawing only that part gives the same picture sooner. */

/* For the particle whose sources are set. Its sprite must be a figure. */
SpritePart arc_bounds(const VertexBatch *batch);

DrawParticles billboards_draw;
BoundParticle billboards_bound, streaks_bound;

/* Sets the batch's inputs for a sprite; then adds its vertices, which are one point or four corners. */
void billboard_set_inputs(VertexBatch *batch, const Placement *placement);
void billboard_add(VertexBatch *batch, const Placement *placement);

/* Adds four corners round just a part of it. */
void billboard_add_part(VertexBatch *batch, const Placement *placement, SpritePart part);
