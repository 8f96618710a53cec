/* Gathers the motion of some frames from a simulation that is being run for their pictures. */
#pragma once

#include "export/motion_vectors.h"
#include "sim/simulation.h"

/* Set the first group, and leave the rest zero. With no `fields` it does nothing. */
typedef struct {
    const Scene *scene;
    const int *frames; /* ascending */
    size_t count;
    MotionField *fields; /* one for each frame, to fill */

    size_t filled;
    bool has_now; /* `now` is the frame of the next field */
    Snapshot now, next;
} MotionTracker;

/* Samples what it needs up to `time`. Call it before the simulation goes there, which then never has to go back. */
bool motion_tracker_catch_up(MotionTracker *tracker, Simulation *simulation, Ticks time, Error *error);

/* Leaves the fields to their owner. */
void motion_tracker_free(MotionTracker *tracker);
