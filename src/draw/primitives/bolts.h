/* The course of a beam through the world: its trunk and its forks, as lines of points. It does not depend on the
 * camera, so every view shows the same bolt. */
#pragma once

#include "sim/particles.h"

typedef struct {
    Vec3 position;
    double along;    /* 0 at the particle, 1 as far as the bolt has reached */
    double width;    /* as a share of the trunk's */
    double strength; /* its opacity, likewise */
} BoltPoint;

/* At least two of the bolt's points, running away from the particle. */
typedef struct {
    size_t first, count;
} Strand;

/* Zero is the empty bolt. Tracing into one again reuses its memory. */
typedef struct {
    ARRAY(BoltPoint) points;
    ARRAY(Strand) strands; /* the trunk first; none before the bolt has begun to strike */
} Bolt;

/* Where the beam of the group's particle ends once it has struck. `clock` is the snapshot's. */
Vec3 bolt_end(const Emitter *emitter, const ParticleGroup *group, size_t index, double clock);

/* How much of the way there it has come. */
double bolt_reach(const Beam *beam, const Particle *particle);

void bolt_trace(Bolt *bolt, const Emitter *emitter, const ParticleGroup *group, size_t index, double clock);
void bolt_free(Bolt *bolt);
