/* From a birth to a particle. */
#pragma once

#include "base/workers.h"
#include "sim/birth/schedule.h"

/* Appends a particle for each birth, as it is at that moment, with ids from `first_id`. */
void launch_all(const Plan *plan, Store *store, const Birth *births, size_t count, uint64_t first_id, Workers *workers);
