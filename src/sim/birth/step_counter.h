/* Births that are counted step by step, as game engines count them: `counting`, `min_alive` and `cycle`. The counter
 * works out who is alive from the lives that it has drawn, so it needs nothing from the particles. */
#pragma once

#include "sim/birth/birth.h"

/* Zero is a counter that has not started. Its times are in milliseconds. */
typedef struct {
    uint64_t births, cycles; /* so far */
    double delay, duration;  /* of this cycle */
    double waited, running;  /* how much of each has passed */
    double owed;             /* births; or with `counting: milliseconds`, time not yet turned into births */
    bool has_emitted, is_over;
    ARRAY(Ticks) deaths; /* of those alive, if the emitter has `min_alive` or `max_alive` */
} StepCounter;

typedef struct {
    Ticks from, to;        /* since the emitter's start */
    Ticks time;            /* when its births fall, in the scene */
    uint64_t stream;       /* birth i has the key random_bits(stream, i) */
    double rate;           /* the emitter's own just now, which a cycle replaces */
    double travelled_rate; /* what `rate_over_distance` adds */
    size_t room;
} CountedStep;

/* Appends the step's births. False if there would then be more than `room`. */
bool step_counter_advance(StepCounter *counter, const EmitterPlan *plan, const CountedStep *step, Births *births);

/* Makes `copy`, which is zero or an earlier copy, equal to `counter`. */
void step_counter_copy(StepCounter *copy, const StepCounter *counter);

/* Leaves it zero. */
void step_counter_free(StepCounter *counter);
