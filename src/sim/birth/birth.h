/* A particle that is about to be born. */
#pragma once

#include "sim/emitter_plan.h"

/* What a particle inherits from its parent. */
typedef struct {
    float position[3], velocity[3], tint[3];
} Origin;

/* What a particle takes from its emitter's `cycle` at the moment of its birth. */
typedef struct {
    double life, head_start; /* seconds */
    float width, height;
    float early; /* the ticks by which a clock of whole milliseconds brings its death forward */
} CycleBirthValues;

typedef struct {
    Ticks time;
    uint64_t order; /* breaks ties in time */
    uint64_t key;
    uint64_t ordinal; /* counts within its source: the rate, one burst, one parent's event, or the pool */
    union {
        Origin origin;          /* read it through birth_origin */
        CycleBirthValues cycle; /* if birth_is_of_cycle */
    };
    bool of_burst;
    bool is_counted; /* it comes from a StepCounter */
} Birth;

typedef ARRAY(Birth) Births;

extern const Origin NO_PARENT;

static inline bool birth_is_of_cycle(const EmitterPlan *plan, const Birth *birth)
{
    return birth->is_counted && emitter_has_cycle(plan->emitter);
}

static inline const Origin *birth_origin(const EmitterPlan *plan, const Birth *birth)
{
    return birth_is_of_cycle(plan, birth) ? &NO_PARENT : &birth->origin;
}

/* When the particle's age was 0: before its birth, if it has a head start. */
static inline Ticks birth_age_zero(const EmitterPlan *plan, const Birth *birth)
{
    return birth_is_of_cycle(plan, birth) ? birth->time - ticks_from_seconds(birth->cycle.head_start) : birth->time;
}

/* How long the emitter's `delay` puts off the birth with this key. */
Ticks birth_delay(const EmitterPlan *plan, uint64_t key);

/* The particle's life in seconds, and when it dies unless something kills it sooner. */
double birth_life(const EmitterPlan *plan, const Birth *birth);
Ticks birth_death(const EmitterPlan *plan, const Birth *birth);
