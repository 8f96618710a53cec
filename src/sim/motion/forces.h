/* Forces and flows. To add one: a ForceType, its rows in motion_fields.c, a ForceField, and a row of FORCE_KINDS. */
#pragma once

#include "base/wide.h"
#include "scene/model/timeline.h"
#include "sim/store.h"

/* Particles move a block at a time: arrays short enough to stay in the first-level cache, in loops that the compiler
 * vectorises. Each lane is worked out alone, so how particles fall into blocks changes no bit. */

enum {
    BLOCK_SIZE = 256,
    CHUNK_SIZE = 32 * BLOCK_SIZE, /* the work that a thread takes at once */
};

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

typedef struct {
    const Store *store;
    size_t first, count; /* rows of the store */
    Lanes position, velocity;

    /* Each particle has its own stretch of time to cover, since births, kicks and deaths fall within steps. */
    double step_clock;          /* seconds: the scene's clock at the start of the step */
    float offset[BLOCK_SIZE];   /* seconds from then to the start of the stretch */
    float age[BLOCK_SIZE];      /* at the start of the stretch */
    float span[BLOCK_SIZE];     /* its length; 0 leaves the particle as it is */
    float mobility[BLOCK_SIZE]; /* 1 / mass */
    float *const *pushes;       /* for each separation force, by its index: x, y, z for each row */
} Block;

/* A trial state of the block, at `progress` (0 to 1) through each stretch. */
typedef struct {
    const Block *block;
    const Lanes *position, *velocity;
    float progress;
} Probe;

static inline float probe_age(const Probe *probe, size_t i)
{
    return probe->block->age[i] + probe->progress * probe->block->span[i];
}

/* Seconds since the start of the step. */
static inline float probe_offset(const Probe *probe, size_t i)
{
    return probe->block->offset[i] + probe->progress * probe->block->span[i];
}

static inline double probe_life_fraction(const Probe *probe, size_t i)
{
    return maths_clamp(probe_age(probe, i) / probe->block->store->life[probe->block->first + i], 0, 1);
}

static inline size_t chunk_count(size_t rows)
{
    return (rows + CHUNK_SIZE - 1) / CHUNK_SIZE;
}

/* The end of the run of at most `length` rows from `first`, short of `end`. */
static inline size_t run_end(size_t first, size_t length, size_t end)
{
    return first + length < end ? first + length : end;
}

/* What is worked out once about a force, and the function that applies it. */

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

/* The flows that are made of sine waves: gusty wind and curl noise. */

void wind_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key);
void curl_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key);

ForceField wind_field, curl_field;

typedef LIST_OF(ForcePlan) ForcePlans;

/* `key` is the emitter's. */
ForcePlans force_plans_create(Arena *arena, const Emitter *emitter, const Timeline *timeline, uint64_t key,
                              const struct GasRun *gas);

/* Whether anything but its own velocity moves a particle from place to place, its path aside. */
bool forces_carry(const Emitter *emitter);

/* How fast position and velocity change. With `acceleration` NULL, only the first is worked out. */
void forces_evaluate(const Emitter *emitter, ForcePlans plans, const Probe *probe, Lanes *restrict velocity,
                     Lanes *restrict acceleration);

/* The velocity after a `kick`. */
Vec3 force_kick(const ForcePlan *plan, uint64_t key, Vec3 velocity);
