/* Draws a moment's particles as batches, in their order. Ties keep the order of the emitters, then of birth. */
#pragma once

#include "draw/vertex_batch.h"

/* Room for sorting. Zero is ready for use; sorting again reuses the memory. */
typedef struct {
    ARRAY(uint32_t) particles; /* indices into their groups */
    ARRAY(uint32_t) emitters;
    ARRAY(uint64_t) keys, spare;
} Order;

void order_free(Order *order);

/* Draws the visible emitters from `first` up to `end`. `styles` has one for each of the scene's emitters. */
bool particles_draw(BatchSink *sink, const DrawStyle *styles, const Frame *frame, size_t first, size_t end,
                    Order *order, Error *error);
