/* Turns births into rows of the store: each particle's first position and velocity. */
#pragma once

#include "sim/birth/birth.h"

/* Appends a particle for each birth, as it is at that moment, with ids from `first_id`. */
void launch_all(const EmitterPlan *plan, Store *store, const Birth *births, size_t count, uint64_t first_id,
                Workers *workers);

/* For particles that are born part of the way through their lives. Moves those from the row `first` on to where they
 * are at `time`, the start of the step. */
void head_start_apply(const EmitterPlan *plan, Store *store, size_t first, Ticks time);
