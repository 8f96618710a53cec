/* A scene's particles at any time. The result depends on the scene and the time alone: not on the times asked for
 * before, the number of threads, the compiler or the processor. One thread at a time may use a simulation. */
#pragma once

#include "base/interrupt.h"
#include "scene/model/timeline.h"
#include "sim/particles.h"

typedef struct Simulation Simulation;

/* The scene must outlive it. `threads` counts the caller's. */
Simulation *simulation_create(const Scene *scene, int threads);
void simulation_destroy(Simulation *simulation);

/* Starts again, with every group holding its particles' launches. Use it to draw with a shader that the scene does not
 * name. */
void simulation_keep_launches(Simulation *simulation);

/* The monitor can cancel any step. It is told the progress of the next advance only, which counts as the warm-up. */
void simulation_set_monitor(Simulation *simulation, Monitor monitor);

/* Takes every whole step up to `time`. Going back before the last step taken starts again from 0.
 * Fails if the particles blow up or pass the limit; the simulation is then of no further use. */
bool simulation_advance(Simulation *simulation, Ticks time, Error *error);

/* Advances, then fills the snapshot. A time between two steps is reached on a copy, so the run is not disturbed. */
bool simulation_sample(Simulation *simulation, Ticks time, Snapshot *snapshot, Error *error);

/* The bytes of particle state now held, without any copy. */
size_t simulation_state_bytes(const Simulation *simulation);
