/* From a birth to a particle. */
#pragma once

#include "base/workers.h"
#include "sim/schedule.h"

/* Drops the births, in order of time, that find `max_alive` particles alive. Returns how many remain.
 * A death by collision makes room from the next step on; a death of old age, at once. */
size_t launch_apply_cap(const Plan *plan, const Store *store, Ticks from, Birth *births, size_t count);

/* Appends a particle for each birth, as it is at that moment, with ids from `first_id`. */
void launch_all(const Plan *plan, Store *store, const Birth *births, size_t count, uint64_t first_id, Workers *workers);
