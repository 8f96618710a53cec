/* `max_alive`: a birth is skipped while that many of the emitter's particles are alive. A death of old age makes
 * room at once; a death by collision, from the next step on. */
#pragma once

#include "sim/birth/schedule.h"

typedef struct {
    const Plan *plan;
    const Store *store; /* as it was at `from` */
    Schedule *schedule;
    Ticks from, to;
    size_t room; /* how many births the scene can still hold */
} CapStep;

/* Appends to `admitted` the births of the step that find a place, in order: from `due`, and from the emitter's rate if
 * the schedule has left that alone. Births that are skipped cost nothing. False if there would be more than `room`. */
bool cap_admit(const CapStep *step, const Birth *due, size_t due_count, Births *admitted);
