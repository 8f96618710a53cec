/* The balls that stand for an emitter's sprites when a `shade` pass lights them. */
#pragma once

#include "draw/placement.h"
#include "draw/plan/plan.h"

typedef struct {
    float center[2]; /* pixels right and up from the middle of the target */
    float radii[2];  /* pixels, along its own axes */
    float heading[2];
    float weight;
} Ball;

/* False if the sprite is too faint to have one. */
bool ball_find(BallRule rule, const DrawStyle *style, const Frame *frame, const Placement *placement, Ball *ball);
