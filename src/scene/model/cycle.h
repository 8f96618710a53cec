/* Emission that is counted step by step, as game engines count it. The tables in cycle_fields.c say what each member
 * means. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

typedef enum { COUNTING_SMOOTH, COUNTING_STEPS, COUNTING_MILLISECONDS } Counting;

typedef struct {
    const Node *source;
    Varied from, to; /* once read, `to` holds its default if it was not given */
    bool relative;
    Curve curve;
    bool shared;
} CycleValue;

typedef struct {
    const Node *source;
    Varied delay, duration;
    bool repeat;
    CycleValue rate, life, head_start, width, height;

    /* Derived. If a life can pass the emitter's own, `life_over_time` is no longer applied, and holds by how much. */
    double longest_life;
    bool outlives;
} Cycle;

/* The most that it can come to. */
double cycle_value_peak(const CycleValue *value);

/* Its mean over a cycle, with both ends at the middle of their ranges, and nothing below 0. */
double cycle_value_mean(const CycleValue *value);
