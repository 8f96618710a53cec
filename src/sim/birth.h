/* A particle that is about to be born. */
#pragma once

#include "sim/plan.h"

/* What a parent hands down. */
typedef struct {
    float position[3], velocity[3], tint[3];
} Origin;

/* What an emitter's cycle hands down. */
typedef struct {
    double life, head_start; /* seconds */
    float width, height;
    float early; /* the ticks by which a clock of whole milliseconds brings its death forward */
} CycleGift;

typedef struct {
    Ticks time;
    uint64_t order; /* breaks ties in time */
    uint64_t key;
    uint64_t ordinal; /* counts within its source: the rate, one burst, one parent's event, or the pool */
    union {
        Origin origin;   /* read it through birth_origin */
        CycleGift cycle; /* in an emitter with a cycle, whose particles have no parents */
    };
    bool of_burst;
} Birth;

typedef ARRAY(Birth) Births;

extern const Origin NO_PARENT;

static inline const Origin *birth_origin(const Plan *plan, const Birth *birth)
{
    return emitter_has_cycle(plan->emitter) ? &NO_PARENT : &birth->origin;
}

/* When the particle's age was 0: before its birth, if it has a head start. */
static inline Ticks birth_age_zero(const Plan *plan, const Birth *birth)
{
    return emitter_has_cycle(plan->emitter) ? birth->time - ticks_from_seconds(birth->cycle.head_start) : birth->time;
}

/* The particle's life in seconds, and when it dies unless something kills it sooner. */
double birth_life(const Plan *plan, const Birth *birth);
Ticks birth_death(const Plan *plan, const Birth *birth);
