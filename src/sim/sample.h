/* From stored rows to whole particles. */
#pragma once

#include "base/workers.h"
#include "sim/emitter_plan.h"

/* Fills the crowd with those alive at `time`, to which the store has been stepped. */
void sample_crowd(const Plan *plan, const Store *store, Ticks time, Crowd *crowd, Workers *workers);
