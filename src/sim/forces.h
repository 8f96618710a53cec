/* Forces and flows. To add one: a ForceType, its rows in motion_fields.c, a ForceField, and a row of FORCE_KINDS. */
#pragma once

#include "scene/timeline.h"
#include "sim/block.h"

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
} ForcePlan;

typedef LIST_OF(ForcePlan) ForcePlans;

/* `key` is the emitter's. */
ForcePlans force_plans_create(Arena *arena, const Emitter *emitter, const Timeline *timeline, uint64_t key);

/* Writes an acceleration, a force or the air's velocity for each particle. `strength` is each one's own draw. */
typedef void ForceField(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out);

/* Whether anything but its own velocity moves a particle from place to place, its path aside. */
bool forces_carry(const Emitter *emitter);

/* How fast position and velocity change. With `acceleration` NULL, only the first is worked out. */
void forces_evaluate(const Emitter *emitter, ForcePlans plans, const Probe *probe, Lanes *restrict velocity,
                     Lanes *restrict acceleration);

/* The velocity after a `kick`. */
Vec3 force_kick(const ForcePlan *plan, uint64_t key, Vec3 velocity);
