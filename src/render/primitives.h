/* Turning particles into draw calls. To add a primitive: a Primitive, its choice in emitter_fields.c, a DrawParticles,
 * its row in renderer.c, and its `place` in particle.vert. */
#pragma once

#include "render/geometry.h"

/* Some of one emitter's particles, in the order to draw them. */
typedef struct {
    const uint32_t *indices; /* NULL: the first `count`, as they are */
    size_t count;
} Run;

static inline size_t run_index(Run run, size_t i)
{
    return run.indices != NULL ? run.indices[i] : i;
}

typedef bool DrawParticles(Geometry *geometry, Layer *layer, const Frame *frame, Run run, Error *error);

DrawParticles billboards_draw; /* quads, points and streaks */
DrawParticles ribbons_draw;
