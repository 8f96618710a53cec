/* An emitter's particles as columns of plain numbers, in order of birth. Sizes, colours and the like are not stored:
 * they follow from the key. The dead keep their rows until store_sweep; nothing may depend on when that is. */
#pragma once

#include "sim/particles.h"

/* The optional columns. */
typedef struct {
    bool launches, tints, contacts;
    size_t history_length;
} StoreLayout;

enum { CONTACT_STUCK = 1 << 30 };

typedef struct {
    StoreLayout layout;
    bool is_frozen; /* see sample_freeze */
    size_t count, capacity;
    float *position[3];
    float *velocity[3]; /* the particle's own, unless the store is frozen */
    Ticks *birth;
    Ticks *death; /* earlier than birth + life if something else kills it */
    float *life;
    uint64_t *key, *id;
    Launch *launch;
    float (*tint)[3];    /* the colour inherited from a parent */
    uint32_t *contacts;  /* the count of impacts so far, plus CONTACT_STUCK */
    float (*history)[3]; /* a ring of `history_length` positions for each particle */
} Store;

/* Adds rows, uninitialised. */
void store_extend(Store *store, size_t added);

/* Makes `copy`, which is zero or an earlier copy, equal to `store`. */
void store_copy(Store *copy, const Store *store);

/* Drops the rows of those dead at `time`, keeping the order of the rest. */
void store_sweep(Store *store, Ticks time);

/* Among the rows from `first` up to `end`. */
size_t store_count_alive(const Store *store, size_t first, size_t end, Ticks time);

size_t store_row_bytes(const Store *store);
void store_free(Store *store);

static inline Vec3 store_position(const Store *store, size_t row)
{
    return (Vec3){store->position[0][row], store->position[1][row], store->position[2][row]};
}

static inline Vec3 store_velocity(const Store *store, size_t row)
{
    return (Vec3){store->velocity[0][row], store->velocity[1][row], store->velocity[2][row]};
}

/* The fraction of its life that a particle has lived by `time`. */
static inline double store_life_fraction(const Store *store, size_t row, Ticks time)
{
    return maths_clamp(ticks_to_seconds(time - store->birth[row]) / store->life[row], 0, 1);
}

static inline bool store_is_stuck(const Store *store, size_t row)
{
    return store->layout.contacts && store->contacts[row] >= CONTACT_STUCK;
}

/* Rows are worked on in runs. How they fall into runs changes no bit, since each row is worked out alone. */
enum {
    BLOCK_SIZE = 256, /* few enough to stay in the first-level cache, in loops that the compiler vectorises */
    CHUNK_SIZE = 32 * BLOCK_SIZE, /* the work that a thread takes at once */
};

static inline size_t chunk_count(size_t rows)
{
    return (rows + CHUNK_SIZE - 1) / CHUNK_SIZE;
}

/* The end of the run of at most `length` rows from `first`, short of `end`. */
static inline size_t run_end(size_t first, size_t length, size_t end)
{
    return first + length < end ? first + length : end;
}

/* Trails are drawn from a history of positions, taken at even ages. Those are in the world, even in local space. */

/* 0 if the emitter draws no trails. */
size_t trail_history_length(const Emitter *emitter);

/* The ticks of age between one remembered position and the next. */
Ticks trail_interval(const Emitter *emitter, const Store *store, size_t row);

/* Remembers the position at the age `number` intervals. */
void trail_remember(Store *store, size_t row, uint64_t number, Vec3 position);

/* Writes trail_history_length points, from the particle at `position` back to exactly the trail's duration before
 * `time`. */
void trail_trace(const Emitter *emitter, const Store *store, size_t row, Ticks time, Vec3 position, TrailPoint *points);
