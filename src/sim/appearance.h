/* A particle's size, angle and colour, which follow from its key and its age. */
#pragma once

#include "sim/store.h"

/* Fills in `width`, `height`, `rotation`, `color` and `intensity`, from `key`, `age` and `life`.
 * `tint` is the inherited colour, or NULL. */
void appearance_fill(const Emitter *emitter, const float *tint, Particle *particle);

/* The same, and the three members it starts from, for a stored particle at `time`. */
void appearance_of_row(const Emitter *emitter, const Store *store, size_t row, Ticks time, Particle *particle);

/* -1 for the width and for the height if `mirror: by_size` has let it pass below 0, or else 1. */
Vec3 appearance_signs(const Emitter *emitter, const Particle *particle);

/* The fraction of life at which the opacity falls under `death.opacity_below`: 1 if it never does, and 0 if it
 * never reaches it. */
double appearance_fading_point(const Emitter *emitter, uint64_t key);
