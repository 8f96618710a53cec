/* Particles that are born part of the way through their lives. */
#pragma once

#include "sim/emitter_plan.h"

/* Takes the newborns, from the row `first` on, to where they are at `time`, from which the step goes on. */
void head_start_apply(const Plan *plan, Store *store, size_t first, Ticks time);
