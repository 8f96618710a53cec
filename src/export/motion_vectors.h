/* How the picture moves from one frame to the next, for engines that blend a sheet's frames along motion vectors. */
#pragma once

#include "sim/simulation.h"

/* Coarser than the image: motion is smooth, and must reach a little past what is drawn. */
typedef struct {
    Extent size;
    float (*nodes)[3]; /* the weighted sum of displacements in pixels, right and down; then the sum of the weights */
} MotionField;

void motion_field_free(MotionField *field);

/* In pixels, right and down, at a pixel of the image. */
Vec3 motion_field_at(const MotionField *field, int x, int y);

/* The longest displacement along either axis. */
double motion_field_reach(const MotionField *field);

/* Gathers the motion of some frames from a simulation that is being run for their pictures. Set the
 * first group, and leave the rest zero. With no `fields` it does nothing. */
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
