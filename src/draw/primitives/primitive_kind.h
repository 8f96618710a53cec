/* What a primitive must provide. */
#pragma once

#include "draw/frame.h"

typedef struct BatchSink BatchSink;
typedef struct DrawStyle DrawStyle;

/* Some of one emitter's particles, in the order to draw them. */
typedef struct {
    const uint32_t *indices; /* NULL: the first `count`, as they are */
    size_t count;
} ParticleRun;

static inline size_t run_index(ParticleRun run, size_t i)
{
    return run.indices != NULL ? run.indices[i] : i;
}

typedef bool DrawParticles(BatchSink *sink, const DrawStyle *style, const Frame *frame, ParticleRun run, Error *error);

/* Is given boxes that together hold a particle. Their half sides lie across the view, in units of the world. */
typedef struct {
    void (*include)(void *context, Vec3 center, double half_width, double half_height);
    void *context;
    double clock; /* the snapshot's, in seconds */
} BoundsSink;

/* `units` is from view_units_per_size. */
typedef void BoundParticle(BoundsSink sink, const Emitter *emitter, const ParticleGroup *group, size_t index,
                           double units);

typedef struct {
    const char *shader; /* the text of the slot <primitive> is this file */
    const char *define; /* is defined for it; may be NULL. A shader with no such slot draws it by testing this */
    const char *key;    /* of the emitter, which asks for it */
    DrawParticles *draw;
    BoundParticle *bound;
    bool is_point;  /* each particle is one GL point */
    bool is_ribbon; /* each particle is strips along lines of points */
    bool stretches; /* it reaches back along the particle's velocity */
} PrimitiveKind;

/* Half the diagonal of a particle's sprite, in units of the world. */
static inline double particle_radius(const Particle *particle, double units)
{
    return 0.5 * units * vec3_length((Vec3){particle->width, particle->height, 0});
}
