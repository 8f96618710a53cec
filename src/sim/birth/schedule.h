/* When an emitter's particles are born. Times and keys come from the scene alone, and never from where steps fall
 * unless the emitter counts in steps. */
#pragma once

#include "sim/birth/step_counter.h"

/* How far a rate or a repeating burst has got. A loop starts it afresh in each period. */
typedef struct {
    uint64_t period;
    uint64_t number; /* of the next birth or burst */
    uint64_t slice;  /* a changing rate is summed in short slices of time, and a StepCounter counts steps */
    double due;      /* the births due by the start of the slice */
} Cursor;

/* Zero is a schedule that has not started. */
typedef struct {
    Cursor rate;
    StepCounter counter;
    ARRAY(Cursor) bursts;
    Births waiting;
    uint64_t next_order;
    bool pool_filled;
} Schedule;

/* Births that are asked for at one moment: a burst, or what one event in a parent's life causes. */
typedef struct {
    Ticks time;
    uint64_t count;
    uint64_t stream, first_draw; /* birth i has the key random_bits(stream, first_draw + i) */
    uint64_t first_ordinal;
    const Origin *origin; /* NULL for a burst */
} BirthGroup;

/* Adds them, put off by the emitter's `delay`. False if more than `room` would wait. */
bool schedule_add_group(Schedule *schedule, const EmitterPlan *plan, const BirthGroup *group, size_t room);

/* Adds the births of the emitter's own rate, bursts and pool up to `until`. False if more than `room` would wait.
 * Under `max_alive` most of a rate's births may be skipped, so they are left to cap_admit, unless a varied `delay` puts
 * them out of order. */
bool schedule_advance(Schedule *schedule, const EmitterPlan *plan, Ticks until, size_t room);

/* Removes the births up to `until`, and returns them in order. They last until the schedule next changes. */
Birth *schedule_take_due(Schedule *schedule, Ticks until, size_t *count);

/* Gives back the memory that a large burst needed. */
void schedule_trim(Schedule *schedule);

void schedule_copy(Schedule *copy, const Schedule *schedule);
void schedule_free(Schedule *schedule);

/* The cap of `max_alive`. A birth is skipped while that many of the emitter's particles are alive. A death of old age
 * makes room at once; a death by collision, from the next step on. */

typedef struct {
    const EmitterPlan *plan;
    const Store *store; /* as it was at `from` */
    Schedule *schedule;
    Ticks from, to;
    size_t room; /* how many births the scene can still hold */
} CapStep;

/* Appends to `admitted` the births of the step that find a place, in order: from `due`, and from the emitter's rate if
 * the schedule has left that alone. Births that are skipped cost nothing. False if there would be more than `room`. */
bool cap_admit(const CapStep *step, const Birth *due, size_t due_count, Births *admitted);
