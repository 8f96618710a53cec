/* The states that simulations were in when they were sampled, so that runs which differ only in their look or their
 * camera can draw from one simulation. A state holds no size or colour: each run works those out from its own scene.
 * One thread at a time may use a cache. */
#pragma once

#include "sim/store.h"

/* Equal for two scenes, in their shots, whose states are the same at every time. */
uint64_t simulation_key(const Scene *scene);

/* A simulation at one time. */
typedef struct {
    Ticks time;
    Store *stores; /* one for each emitter, from sample_freeze */
    size_t store_count;
    Volume gas;
    double bytes;
} CachedState;

typedef struct SimulationCache SimulationCache;

SimulationCache *simulation_cache_create(double most_bytes);
void simulation_cache_destroy(SimulationCache *cache);
void simulation_cache_clear(SimulationCache *cache);
double simulation_cache_bytes(const SimulationCache *cache);

/* NULL if it is not held. The state lasts until the next is added. */
const CachedState *simulation_cache_find(SimulationCache *cache, uint64_t key, Ticks time);

/* Returns a state, with its time and its bytes, for the caller to fill in; or NULL if there is no room for it.
 *
 * Room is made by dropping the simulations that have gone longest unused, and then this one's earliest states. The
 * latest are the ones to keep, since a run that lacks a state must take every step up to it. */
CachedState *simulation_cache_add(SimulationCache *cache, uint64_t key, Ticks time, double bytes);
