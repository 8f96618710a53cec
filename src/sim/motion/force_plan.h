/* What is worked out once about a force, and the function that applies it. */
#pragma once

#include "scene/model/timeline.h"
#include "sim/motion/block.h"

struct GasRun;

/* One sine wave of a gust or of curl noise. */
typedef struct {
    float wave_vector[3]; /* turns per unit */
    float potential[3], velocity[3];
    double phase, frequency; /* turns, and turns per second */
} Wave;

typedef struct {
    const Emitter *emitter;
    const Force *force;
    size_t index;     /* among the emitter's forces */
    uint64_t counter; /* the first of its draws */
    const Curve *center;
    float axis[3];
    LIST_OF(Wave) waves;
    const struct GasRun *gas; /* NULL if the scene has none */
} ForcePlan;

/* Writes an acceleration, a force or the air's velocity for each particle. `strength` is each one's own draw. */
typedef void ForceField(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out);
