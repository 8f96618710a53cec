/* Particles move a block at a time: arrays short enough to stay in the first-level cache, in loops that the compiler
 * vectorises. Each lane is worked out alone, so how particles fall into blocks changes no bit. */
#pragma once

#include "base/wide.h"
#include "sim/store.h"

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
