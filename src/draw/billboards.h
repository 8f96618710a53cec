/* Flat sprites: quads, points and streaks. */
#pragma once

#include "draw/batch.h"

DrawParticles billboards_draw;
BoundParticle billboards_bound, streaks_bound;

/* Sets the batch's inputs for a sprite; then adds its vertices, which are one point or four corners. */
void billboard_set_inputs(VertexBatch *batch, const Placement *placement);
void billboard_add(VertexBatch *batch, const Placement *placement);
