/* The forces and flows that move particles, evaluated for a block of particles at a time. A new one is a function in
 * forces.c and a row of FORCE_KINDS there, once the scene has its ForceType and its keys. */
#pragma once

#include "base/workers.h"
#include "scene/model/timeline.h"
#include "sim/store.h"

/* A vector for each particle of a block. */
typedef struct {
    float axis[3][BLOCK_SIZE];
} Lanes;

static inline Vec3 lanes_get(const Lanes *lanes, size_t i)
{
    return (Vec3){lanes->axis[0][i], lanes->axis[1][i], lanes->axis[2][i]};
}

static inline void lanes_set(Lanes *lanes, size_t i, Vec3 v)
{
    lanes->axis[0][i] = (float)v.x;
    lanes->axis[1][i] = (float)v.y;
    lanes->axis[2][i] = (float)v.z;
}

/* The working copy of up to BLOCK_SIZE particles. */
typedef struct {
    const Store *store;
    size_t first, count; /* rows of the store */
    Lanes position, velocity;

    /* Each particle has its own substep to cover, since births, kicks and deaths fall within steps. */
    double step_clock;          /* seconds: the scene's clock at the start of the step */
    float offset[BLOCK_SIZE];   /* seconds from then to the start of the substep */
    float age[BLOCK_SIZE];      /* at the start of the substep */
    float span[BLOCK_SIZE];     /* its length; 0 leaves the particle as it is */
    float mobility[BLOCK_SIZE]; /* 1 / mass */
    float *const *pushes;       /* by each force's index: its NeighbourForce's result for this step */
} Block;

/* A trial state of the block, at `progress` (0 to 1) through each substep. */
typedef struct {
    const Block *block;
    const Lanes *position, *velocity;
    float progress;
} Trial;

static inline float trial_age(const Trial *trial, size_t i)
{
    return trial->block->age[i] + trial->progress * trial->block->span[i];
}

/* One sine wave of a gust or of curl noise. */
typedef struct {
    float wave_vector[3]; /* turns per unit */
    float potential[3], velocity[3];
    double phase, frequency; /* turns, and turns per second */
} Wave;

typedef struct ForcePlan ForcePlan;

/* A force among neighbours is worked out once a step, from all the particles. It returns x, y and z for each row, for a
 * strength of 1, and the caller frees them. */
typedef float *NeighbourForce(const ForcePlan *plan, const Store *store, Ticks from, Ticks to, Workers *workers);

NeighbourForce separation_pushes;

/* What is worked out once about a force. */
struct ForcePlan {
    const Emitter *emitter;
    const Force *force;
    size_t index;     /* among the emitter's forces */
    uint64_t counter; /* the first of its draws */
    const Curve *center;
    float axis[3];
    LIST_OF(Wave) waves;
    const struct GasRun *gas;         /* NULL if the scene has none */
    NeighbourForce *among_neighbours; /* NULL for other forces */
};

typedef LIST_OF(ForcePlan) ForcePlans;

/* `key` is the emitter's. */
ForcePlans force_plans_create(Arena *arena, const Emitter *emitter, const Timeline *timeline, uint64_t key,
                              const struct GasRun *gas);

/* Whether anything but its own velocity moves a particle from place to place, its path aside. */
bool forces_carry(const Emitter *emitter);

/* How fast position and velocity change. With `acceleration` NULL, only the first is worked out. */
void forces_evaluate(const Emitter *emitter, ForcePlans plans, const Trial *trial, Lanes *restrict velocity,
                     Lanes *restrict acceleration);

/* The velocity after a `kick`. */
Vec3 force_kick(const ForcePlan *plan, uint64_t key, Vec3 velocity);
