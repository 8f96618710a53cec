/* The order in which particles are drawn. Ties keep the order of the emitters, then of birth. */
#pragma once

#include "draw/frame.h"

/* Zero is ready for use; sorting again reuses the memory. */
typedef struct {
    ARRAY(uint32_t) particles; /* indices into their crowds */
    ARRAY(uint32_t) emitters;
    ARRAY(uint64_t) keys, spare;
} Order;

/* Sorts the particles of the visible emitters from `first` up to `end` together. */
void order_sort(Order *order, const Frame *frame, size_t first, size_t end, SortOrder by);
void order_free(Order *order);
