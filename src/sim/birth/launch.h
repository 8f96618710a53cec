/* From a birth to a particle. */
#pragma once

#include "base/workers.h"
#include "sim/birth/schedule.h"
#include "sim/emitter_plan.h"

/* Appends a particle for each birth, as it is at that moment, with ids from `first_id`. */
void launch_all(const EmitterPlan *plan, Store *store, const Birth *births, size_t count, uint64_t first_id,
                Workers *workers);

/* Particles that are born part of the way through their lives. */

/* Takes the newborns, from the row `first` on, to where they are at `time`, from which the step goes on. */
void head_start_apply(const EmitterPlan *plan, Store *store, size_t first, Ticks time);
