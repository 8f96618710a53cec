/* Moves a block of particles through its substeps, without collisions. */
#pragma once

#include "sim/emitter_plan.h"

/* Fills in all of the block but its substeps. */
void block_load(Block *block, const EmitterPlan *plan, const Store *store, size_t first, size_t count);

/* Advances positions and velocities with the scene's integrator, and along the emitter's path. */
void block_integrate(Block *block, const EmitterPlan *plan);

/* The particles' own velocities plus those of flows and the path, at `progress` (0 or 1) through the substeps. */
void block_whole_velocities(const Block *block, const EmitterPlan *plan, float progress, Lanes *velocities);
