/* How much of the scene's light gets through the particles, from a grid of their density that is lined up with it.
 * No sorting is involved, so shadows do not jump when particles pass each other. */
#pragma once

#include "draw/frame.h"

typedef struct {
    Basis basis; /* the light travels along the axis */
    Vec3 corner, cells_per_unit;
    float *depths; /* the optical depth from the light up to and including each cell; NULL if nothing casts */
} Shadows;

/* `mean_alphas` has the mean alpha of each emitter's sprite. */
void shadows_update(Shadows *shadows, const Frame *frame, Vec3 direction, const float *mean_alphas);
void shadows_free(Shadows *shadows);

/* From 0 to 1, on the near side of a particle of this radius, so that it does not shadow itself. */
double shadows_light_at(const Shadows *shadows, Vec3 position, double radius);
