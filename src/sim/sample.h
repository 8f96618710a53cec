/* Turns the stored rows into the particles of a snapshot. */
#pragma once

#include "base/workers.h"
#include "sim/emitter_plan.h"

/* Fills the group with those alive at `time`, to which the store has been stepped. */
void sample_group(const EmitterPlan *plan, const Store *store, Ticks time, ParticleGroup *group, Workers *workers);

/* Makes `frozen`, which is zero, a copy for sampling at this time alone. Its velocities include the flows that carry
 * the particles, so it needs no gas. */
void sample_freeze(const EmitterPlan *plan, const Store *store, Ticks time, Store *frozen, Workers *workers);

/* A sprite that faces the camera has its rotation in the picture, but its heading in the world. Under a tilted or
 * orbiting camera the two differ. This corrects the rotations, so that an arrow points where it is seen to fly. */
void sample_aim_sprites(const Scene *scene, Snapshot *snapshot);
