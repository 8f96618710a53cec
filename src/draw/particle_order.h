/* The order in which particles are drawn. Ties keep the order of the emitters, then of birth. */
#pragma once

#include "draw/batch.h"
#include "draw/frame.h"
#include "draw/particle_order.h"

/* Zero is ready for use; sorting again reuses the memory. */
typedef struct {
    ARRAY(uint32_t) particles; /* indices into their groups */
    ARRAY(uint32_t) emitters;
    ARRAY(uint64_t) keys, spare;
} Order;

/* Sorts the particles of the visible emitters from `first` up to `end` together. */
void order_sort(Order *order, const Frame *frame, size_t first, size_t end, SortOrder by);
void order_free(Order *order);

/* A moment's particles, in their order, as batches. */

/* Draws the visible emitters from `first` up to `end`. `styles` has one for each of the scene's emitters. */
bool particles_draw(BatchSink *sink, const DrawStyle *styles, const Frame *frame, size_t first, size_t end,
                    Order *order, Error *error);
