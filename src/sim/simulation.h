/* A scene's particles at any time. The result depends on the scene and the time alone: not on the times asked for
 * before, the number of threads, the compiler or the processor. One thread at a time may use a simulation. */
#pragma once

#include "base/interrupt.h"
#include "scene/model/timeline.h"
#include "sim/particles.h"

/* A sprite that faces the camera has its rotation in the picture, but its heading in the world. Where the camera is
 * tilted or swung the two differ, and the rotation is corrected: an arrow points where it is seen to fly. */

/* The unit vector in the world that the particle is aligned with; +x if it has no `align`. */
Vec3 aim_direction(const Emitter *emitter, const ParticleGroup *group, size_t index);

void aim_sprites(const Scene *scene, Snapshot *snapshot);

typedef struct Simulation Simulation;

/* The scene must outlive it. `threads` counts the caller's. */
Simulation *simulation_create(const Scene *scene, int threads);
void simulation_destroy(Simulation *simulation);

/* Starts again, with every group holding how its particles began. That is for shaders that the scene does not name. */
void simulation_keep_launches(Simulation *simulation);

/* The monitor can cancel any step. It hears of those up to the next time that is asked for, as the warm-up. */
void simulation_set_monitor(Simulation *simulation, Monitor monitor);

/* Takes every whole step up to `time`. Going back before the last step taken starts again from 0.
 * Fails if the particles blow up or pass the limit; the simulation is then of no further use. */
bool simulation_advance(Simulation *simulation, Ticks time, Error *error);

/* Advances, then fills the snapshot. A time between two steps is reached on a copy, so the run is not disturbed. */
bool simulation_sample(Simulation *simulation, Ticks time, Snapshot *snapshot, Error *error);

/* The bytes of particle state now held, without any copy. */
size_t simulation_state_bytes(const Simulation *simulation);
