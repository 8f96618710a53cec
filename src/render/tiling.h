/* llvmpipe draws a tile of the target at a time, and waits on memory for each point that was not sent beside the last
 * one in that tile. So small points are sent tile by tile. Any two that overlap keep their order, so no pixel changes.
 */
#pragma once

#include "draw/placement.h"

/* Zero is ready for use; sorting again reuses the memory. */
typedef struct {
    ARRAY(uint16_t) order; /* indices of the placements */
    ARRAY(uint16_t) keys, cells;
    ARRAY(uint32_t) starts;
} Tiling;

/* Fills in `order`, for at most 65,536 placements. False if they are too few or too large to gain by it. */
bool tiling_sort(Tiling *tiling, Extent target, const Placement *placements, size_t count);
void tiling_free(Tiling *tiling);
