#include "render/tiling.h"

#include <string.h>

/* Overlap is judged on a grid of cells. A point no wider than one, with its slack, touches at most 2 x 2. */
enum { CELL_PIXELS = 8, CELLS_PER_TILE = 8, FEWEST_POINTS = 1024 };

#define SLACK 0.25F /* pixels, for the vertex shader's rounding */

static int cell_at(float pixels_from_middle, int side)
{
    return (int)maths_clamp(pixels_from_middle + 0.5F * (float)side, 0, side - 1) / CELL_PIXELS;
}

static uint16_t larger(uint16_t a, uint16_t b)
{
    return a > b ? a : b;
}

/* A point's key is the number of its tile, or the key of an earlier point in one of its cells if that is higher.
 * False if a point is too wide. */
static bool find_keys(Tiling *tiling, Extent target, int tile_columns, const Placement *placements, size_t count)
{
    int columns = tile_columns * CELLS_PER_TILE;

    for (size_t i = 0; i < count; i++) {
        const float *center = placements[i].center;
        float reach = placements[i].point_size / 2 + SLACK;
        if (reach > CELL_PIXELS / 2.0F)
            return false;

        int left = cell_at(center[0] - reach, target.width);
        int right = cell_at(center[0] + reach, target.width);
        int bottom = cell_at(center[1] - reach, target.height);
        uint16_t *low = &tiling->cells.items[(size_t)bottom * (size_t)columns];
        uint16_t *high = &tiling->cells.items[(size_t)cell_at(center[1] + reach, target.height) * (size_t)columns];
        uint16_t tile = (uint16_t)(bottom / CELLS_PER_TILE * tile_columns + left / CELLS_PER_TILE);

        tiling->keys.items[i] = low[left] = low[right] = high[left] = high[right] =
            larger(tile, larger(larger(low[left], low[right]), larger(high[left], high[right])));
    }
    return true;
}

bool tiling_sort(Tiling *tiling, Extent target, const Placement *placements, size_t count)
{
    const int tile_pixels = CELL_PIXELS * CELLS_PER_TILE;
    int tile_columns = (target.width + tile_pixels - 1) / tile_pixels;
    size_t tiles = (size_t)tile_columns * (size_t)((target.height + tile_pixels - 1) / tile_pixels);
    size_t cells = tiles * CELLS_PER_TILE * CELLS_PER_TILE;

    if (count < FEWEST_POINTS)
        return false;

    ARRAY_RESERVE(&tiling->order, count);
    ARRAY_RESERVE(&tiling->keys, count);
    ARRAY_RESERVE(&tiling->cells, cells);
    ARRAY_RESERVE(&tiling->starts, tiles + 1);
    memset(tiling->cells.items, 0, cells * sizeof *tiling->cells.items);
    memset(tiling->starts.items, 0, (tiles + 1) * sizeof *tiling->starts.items);
    if (!find_keys(tiling, target, tile_columns, placements, count))
        return false;

    uint32_t *starts = tiling->starts.items;
    for (size_t i = 0; i < count; i++)
        starts[tiling->keys.items[i] + 1]++;
    for (size_t tile = 0; tile < tiles; tile++)
        starts[tile + 1] += starts[tile];
    for (size_t i = 0; i < count; i++)
        tiling->order.items[starts[tiling->keys.items[i]]++] = (uint16_t)i;
    return true;
}

void tiling_free(Tiling *tiling)
{
    free(tiling->order.items);
    free(tiling->keys.items);
    free(tiling->cells.items);
    free(tiling->starts.items);
}
