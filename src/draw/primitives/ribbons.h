/* A strip that faces the camera, along a line of points. Trails and beams are made of these. */
#pragma once

#include "draw/batch.h"
#include "draw/primitives/primitive_kind.h"

/* A point of the ribbon's centre line. */
typedef struct {
    Vec3 position;
    double along; /* grows from the head to the tail, in any unit; the sprite is spread evenly over it */
    double width; /* in the emitter's size_unit */
    Vec3 color;   /* as it is blended, before light */
    double opacity;
} RibbonPoint;

typedef struct {
    RibbonPoint point;
    Vec3 pixel;   /* from frame_project */
    double width; /* pixels */
} Knot;

/* Set the first group, and leave the rest zero. One Ribbon serves for many strips, one after another. */
typedef struct {
    BatchSink *sink;
    VertexBatch *batch;
    TrailMapping mapping;
    bool caps_tail; /* `capped` rounds off the tail as well as the head */
    bool unfolds;   /* leaves out the bends that are too tight for its width, where it would lie over itself */

    const Particle *particle;
    ARRAY(Knot) knots; /* from the head backwards */
} Ribbon;

/* The x of the source `surface` at a strip's two ends. */
typedef struct {
    double head, tail;
} SurfaceSpan;

#define WHOLE_SURFACE ((SurfaceSpan){0.5, -0.5})

void ribbon_begin(Ribbon *ribbon, const Particle *particle);

/* Adds the next point towards the tail. False once the strip has passed behind the camera, where it must end. */
bool ribbon_extend(Ribbon *ribbon, RibbonPoint point);

/* Adds the strip to the batch, which is flushed first if it lacks the room. */
void ribbon_end(Ribbon *ribbon, SurfaceSpan span);

void ribbon_free(Ribbon *ribbon);

/* Trails: a ribbon along where each particle has been. */

DrawParticles trails_draw;
BoundParticle trails_bound;

/* Beams: ribbons along a bolt from each particle to another point. */

DrawParticles beams_draw;
BoundParticle beams_bound;
