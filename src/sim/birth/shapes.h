/* Where in an emitter's shape a particle is born. A new shape is a sampler in shapes.c and a row of SAMPLERS. */
#pragma once

#include "scene/model/scene.h"

typedef struct {
    const Shape *shape;
    bool planar;
    Basis basis;
    const Vec3 *points;    /* of a line of any kind, with a curve cut into short pieces */
    const double *weights; /* running totals: of a line's lengths, or a mask's brightness */
    size_t weight_count;
} ShapePlan;

typedef struct {
    Vec3 offset;  /* from the emitter */
    Vec3 outward; /* unit: away from the centre, or from a line, at right angles to it */
} Birthplace;

ShapePlan shape_plan_create(Arena *arena, const Emitter *emitter);

/* `ordinal` counts the births of one source, for `order: sequence`. `clock` is in seconds. */
Birthplace shape_place(const ShapePlan *plan, uint64_t key, uint64_t ordinal, double clock);
