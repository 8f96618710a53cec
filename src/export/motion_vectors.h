/* How the picture moves from one frame to the next, for engines that blend a sheet's frames along motion vectors. */
#pragma once

#include "sim/particles.h"

enum { PIXELS_PER_NODE = 4 };

/* Coarser than the image: motion is smooth, and must reach a little past what is drawn. */
typedef struct {
    Extent size;
    float (*nodes)[3]; /* the weighted sum of displacements in pixels, right and down; then the sum of the weights */
} MotionField;

/* From one frame's snapshot to the next one's: where each part of each particle goes on screen. */
MotionField motion_field_make(const Scene *scene, const Snapshot *now, const Snapshot *next);
void motion_field_free(MotionField *field);

/* In pixels, right and down, at a pixel of the image. */
Vec3 motion_field_at(const MotionField *field, int x, int y);

/* The longest displacement along either axis. */
double motion_field_reach(const MotionField *field);
