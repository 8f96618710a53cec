/* llvmpipe draws a tile of the target at a time, and waits on memory for each point that was not sent beside the last
 * one in that tile. So small points are sent tile by tile. Any two that overlap keep their order, so no pixel changes.
 */
#pragma once

#include "scene/model/scene.h"

/* Fewer or larger points gain nothing. */
enum { TILING_FEWEST_POINTS = 1024 };
#define TILING_LARGEST_POINT 7.5F

/* Zero is ready for use; sorting again reuses the memory. */
typedef struct {
    Extent target;
    int tile_columns;
    size_t tile_count;
    ARRAY(uint16_t) keys, cells;
    ARRAY(uint32_t) starts;
} Tiling;

/* Begin with a count of at most 65,536, and add that many points. A centre is in pixels from the target's middle. */
void tiling_begin(Tiling *tiling, Extent target, size_t count);
void tiling_add(Tiling *tiling, const float center[2], float side);

/* Returns each point's place in the new order. They last until the next tiling_begin. */
const uint16_t *tiling_sort(Tiling *tiling);
void tiling_free(Tiling *tiling);
