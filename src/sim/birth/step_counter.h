/* Births that are counted step by step: `counting`, `min_alive` and `cycle`. A meter keeps its own tally of who is
 * alive, by their lives alone, so it needs nothing from the particles. */
#pragma once

#include "sim/birth/birth.h"

/* Zero is a meter that has not started. Its times are in milliseconds. */
typedef struct {
    uint64_t births, cycles; /* so far */
    double delay, duration;  /* of this cycle */
    double waited, running;  /* how much of each has passed */
    double bank;             /* what is owed: births, or with `counting: milliseconds` time */
    bool has_emitted, is_over;
    ARRAY(Ticks) deaths; /* of those alive, if the emitter has a least or a most */
} Meter;

typedef struct {
    Ticks from, to;        /* since the emitter's start */
    Ticks time;            /* when its births fall, in the scene */
    uint64_t stream;       /* birth i has the key random_bits(stream, i) */
    double rate;           /* the emitter's own just now, which a cycle replaces */
    double travelled_rate; /* what `rate_over_distance` adds */
    size_t room;
} MeterStep;

/* Appends the step's births. False if there would then be more than `room`. */
bool meter_step(Meter *meter, const EmitterPlan *plan, const MeterStep *step, Births *births);

/* Makes `copy`, which is zero or an earlier copy, equal to `meter`. */
void meter_copy(Meter *copy, const Meter *meter);

/* Leaves it zero. */
void meter_free(Meter *meter);
