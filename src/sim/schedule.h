/* When an emitter's particles are born. Times and keys come from the scene alone, never from where steps fall. */
#pragma once

#include "sim/plan.h"

/* What a parent hands down. */
typedef struct {
    float position[3], velocity[3], tint[3];
} Origin;

typedef struct {
    Ticks time;
    uint64_t order; /* breaks ties in time */
    uint64_t key;
    uint64_t ordinal; /* counts within its source: the rate, one burst, one parent's event, or the pool */
    Origin origin;
} Birth;

/* How far a rate or a repeating burst has got. A loop starts it afresh in each period. */
typedef struct {
    uint64_t period;
    uint64_t number; /* of the next birth or burst */
    uint64_t slice;  /* a changing rate is summed in short slices of time */
    double due;      /* the births due by the start of the slice */
} Cursor;

/* Zero is a schedule that has not started. */
typedef struct {
    Cursor flow;
    ARRAY(Cursor) bursts;
    ARRAY(Birth) waiting;
    uint64_t next_order;
    bool pool_filled;
} Schedule;

/* Adds a birth, put off by the emitter's `delay`. */
void schedule_add(Schedule *schedule, const Plan *plan, Ticks time, uint64_t key, uint64_t ordinal,
                  const Origin *origin);

/* Adds the births of the emitter's own rate, bursts and pool up to `until`. False if more than `room` would wait. */
bool schedule_advance(Schedule *schedule, const Plan *plan, Ticks until, size_t room);

/* Removes the births up to `until`, and returns them in order. They last until the schedule next changes. */
Birth *schedule_take_due(Schedule *schedule, Ticks until, size_t *count);

/* Gives back the memory that a large burst needed. */
void schedule_trim(Schedule *schedule);

void schedule_copy(Schedule *copy, const Schedule *schedule);
void schedule_free(Schedule *schedule);
