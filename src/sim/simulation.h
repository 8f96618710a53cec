/* A scene's particles at any time. The result depends on the scene and the time alone: not on the times asked for
 * before, the number of threads, the compiler or the processor. One thread at a time may use a simulation. */
#pragma once

#include "base/interrupt.h"
#include "scene/model/timeline.h"
#include "sim/cache.h"

typedef struct Simulation Simulation;

/* Zero is one thread, and nothing else. */
typedef struct {
    int threads; /* counting the caller's */

    /* It can cancel any step. It is told the progress of the first advance only, which counts as the warm-up. */
    Monitor monitor;

    SimulationCache *cache; /* if not NULL, a sample comes from there if it can, and is otherwise put there */
    bool keeps_launches;    /* in every group, for drawing with a shader that the scene does not name */
} SimulationOptions;

/* The scene must outlive it. */
Simulation *simulation_create(const Scene *scene, SimulationOptions options);
void simulation_destroy(Simulation *simulation);

/* Takes every whole step up to `time`. Going back before the last step taken starts again from 0.
 * Fails if the particles blow up or pass the limit; the simulation is then of no further use. */
bool simulation_advance(Simulation *simulation, Ticks time, Error *error);

/* Advances, then fills the snapshot. A time between two steps is reached on a copy, so the run is not disturbed. */
bool simulation_sample(Simulation *simulation, Ticks time, Snapshot *snapshot, Error *error);

/* The bytes of particle state now held, without any copy. */
size_t simulation_state_bytes(const Simulation *simulation);
