/* Moving one emitter's particles through one step. */
#pragma once

#include "base/workers.h"
#include "sim/birth/offspring.h"

typedef struct {
    size_t alive;    /* at the end of the step */
    bool blew_up;    /* some position or velocity is no longer a sane number */
    bool overflowed; /* too many events to hold */
    Events events;   /* sorted; the caller frees them */
} StepResult;

/* Covers the times after `from`, up to and including `to`. Particles born in that time are in the store already. */
StepResult step_particles(const EmitterPlan *plan, Store *store, Ticks from, Ticks to, Workers *workers);
