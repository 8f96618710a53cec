/* The gas's part of a frame's motion vectors. */
#pragma once

#include "export/motion_vectors.h"

/* Adds, at each node, how the gas that is seen there moves on screen by the next snapshot. */
void gas_motion_add(MotionField *field, const Scene *scene, const Snapshot *now, const Snapshot *next);
