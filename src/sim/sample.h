/* From stored rows to whole particles. */
#pragma once

#include "base/workers.h"
#include "sim/emitter_plan.h"

/* Fills the group with those alive at `time`, to which the store has been stepped. */
void sample_group(const EmitterPlan *plan, const Store *store, Ticks time, ParticleGroup *group, Workers *workers);
