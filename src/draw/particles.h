/* A moment's particles, in their order, as batches. */
#pragma once

#include "draw/batch.h"
#include "draw/particle_order.h"

/* Draws the visible emitters from `first` up to `end`. `styles` has one for each of the scene's emitters. */
bool particles_draw(BatchSink *sink, const DrawStyle *styles, const Frame *frame, size_t first, size_t end,
                    Order *order, Error *error);
