/* Flat sprites: quads, points and streaks. */
#pragma once

#include "draw/vertex_batch.h"

/* A rectangle in the sprite, from -0.5 to 0.5, y up. */
typedef struct {
    float low[2], high[2];
} SpritePart;

#define WHOLE_SPRITE ((SpritePart){{-0.5F, -0.5F}, {0.5F, 0.5F}})

DrawParticles billboards_draw;
BoundParticle billboards_bound, streaks_bound;

/* Adds the vertices of each sprite, which are one point or four corners. */
void billboards_add(VertexBatch *batch, const Placement *placements, size_t count);

/* The first sets the batch's inputs for a sprite. The second then adds four corners round just a part of it. */
void billboard_set_inputs(VertexBatch *batch, const Placement *placement);
void billboard_add_part(VertexBatch *batch, const Placement *placement, SpritePart part);
