/* Sub-emitters: what happens to a parent becomes births in other emitters. */
#pragma once

#include "sim/birth/schedule.h"
#include "sim/motion/collisions.h"

typedef struct {
    Ticks time;
    size_t row;      /* the parent's */
    size_t link;     /* among the parent emitter's `sub_emitters` */
    uint64_t number; /* how often this has happened to the parent before */
    uint64_t key;
    Origin origin;
} Event;

typedef ARRAY(Event) Events;

/* Adds an event for the sub-emitter `link`, subject to its `probability`. The time in `state` is ignored. */
void events_add(Events *events, const EmitterPlan *plan, const Store *store, size_t row, size_t link, uint64_t number,
                Ticks time, ParticleState state);

/* The same for each sub-emitter that waits for `trigger`. */
void events_trigger(Events *events, const EmitterPlan *plan, const Store *store, size_t row, Trigger trigger,
                    uint64_t number, Ticks time, ParticleState state);

/* Puts events in an order that does not depend on how the work was split. */
void events_sort(Events *events);

/* Adds the event's births to the child's schedule. False if more than `room` would wait there. */
bool event_schedule(const Event *event, const SubEmitter *sub, const EmitterPlan *child, Schedule *schedule,
                    size_t room);
