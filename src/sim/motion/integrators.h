/* Moving a block through its stretches of time, with nothing in the way. */
#pragma once

#include "sim/emitter_plan.h"

/* Fills in all of the block but its stretches of time. */
void block_load(Block *block, const EmitterPlan *plan, const Store *store, size_t first, size_t count);

/* Advances positions and velocities with the scene's integrator, and along the emitter's path. */
void block_integrate(Block *block, const EmitterPlan *plan);

/* The whole velocities, at `progress` (0 or 1) through the stretches, of the block's present positions. */
void block_whole_velocities(const Block *block, const EmitterPlan *plan, float progress, Lanes *velocities);
