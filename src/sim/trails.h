/* A history of positions, taken at even ages, for drawing trails. They are in the world, even in local space. */
#pragma once

#include "sim/store.h"

/* 0 if the emitter draws no trails. */
size_t trail_history_length(const Emitter *emitter);

/* The ticks of age between one remembered position and the next. */
Ticks trail_interval(const Emitter *emitter, const Store *store, size_t row);

/* Remembers the position at the age `number` intervals. */
void trail_remember(Store *store, size_t row, uint64_t number, Vec3 position);

/* Writes trail_history_length points, from the particle at `position` back to exactly the trail's duration before
 * `time`. */
void trail_trace(const Emitter *emitter, const Store *store, size_t row, Ticks time, Vec3 position, TrailPoint *points);
