/* One particle's triangles in the world, as its primitive draws them. Motion vectors and the check of a loop's
 * join use them, to know where the parts of a particle are without drawing it. */
#pragma once

#include "draw/frame.h"

/* Each member is the attribute source of that name. */
typedef struct {
    float corner_position[3], corner[2], surface[4], color[4], scroll[4], figure[3], dissolve[3], distort;
} SkinVertex;

/* Zero is the empty skin. Tracing into one again reuses its memory. */
typedef struct {
    ARRAY(SkinVertex) vertices;
    ARRAY(uint32_t) indices;
} Skin;

void skin_free(Skin *skin);

/* Traces the particles of one emitter, unlit, and as the built-in shaders place them. */
typedef struct SkinTracer SkinTracer;

SkinTracer *skin_tracer_create(const Scene *scene, size_t emitter);
void skin_tracer_destroy(SkinTracer *tracer);

/* The frame for tracing the particles of a snapshot. */
Frame skin_frame(const Scene *scene, const Snapshot *snapshot);

/* `index` is in the emitter's group. The skin is empty if the particle has no size. */
void skin_trace(SkinTracer *tracer, const Frame *frame, size_t index, Skin *skin);

/* Fills `places` with where each vertex of `now` is in `next`, a later skin of the same particle. Neither is empty. */
void skin_follow(const Emitter *emitter, const Skin *now, const Skin *next, Vec3 *places);
