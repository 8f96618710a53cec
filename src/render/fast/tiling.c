#include "render/fast/tiling.h"

#include <string.h>

/* Overlap is judged on a grid of cells. A point no wider than one, with its slack, touches at most 2 x 2. */
enum { CELL_PIXELS = 8, CELLS_PER_TILE = 8 };

#define SLACK 0.25F /* pixels, for the vertex shader's rounding */

static int cell_at(float pixels_from_middle, int side)
{
    return (int)float_clamp(pixels_from_middle + 0.5F * (float)side, 0, (float)(side - 1)) / CELL_PIXELS;
}

static uint16_t larger(uint16_t a, uint16_t b)
{
    return a > b ? a : b;
}

void tiling_begin(Tiling *tiling, Extent target, size_t count)
{
    const int tile_pixels = CELL_PIXELS * CELLS_PER_TILE;

    tiling->target = target;
    tiling->tile_columns = (target.width + tile_pixels - 1) / tile_pixels;
    tiling->tile_count = (size_t)tiling->tile_columns * (size_t)((target.height + tile_pixels - 1) / tile_pixels);
    tiling->keys.count = 0;

    size_t cells = tiling->tile_count * CELLS_PER_TILE * CELLS_PER_TILE;
    ARRAY_RESERVE(&tiling->keys, count);
    ARRAY_RESERVE(&tiling->cells, cells);
    ARRAY_RESERVE(&tiling->starts, tiling->tile_count + 1);
    memset(tiling->cells.items, 0, cells * sizeof *tiling->cells.items);
    memset(tiling->starts.items, 0, (tiling->tile_count + 1) * sizeof *tiling->starts.items);
}

/* A point's key is the number of its tile, or the key of an earlier point in one of its cells if that is higher. */
void tiling_add(Tiling *tiling, const float center[2], float side)
{
    size_t columns = (size_t)tiling->tile_columns * CELLS_PER_TILE;
    float reach = side / 2 + SLACK;
    int left = cell_at(center[0] - reach, tiling->target.width);
    int right = cell_at(center[0] + reach, tiling->target.width);
    int bottom = cell_at(center[1] - reach, tiling->target.height);
    uint16_t *low = &tiling->cells.items[(size_t)bottom * columns];
    uint16_t *high = &tiling->cells.items[(size_t)cell_at(center[1] + reach, tiling->target.height) * columns];
    uint16_t tile = (uint16_t)(bottom / CELLS_PER_TILE * tiling->tile_columns + left / CELLS_PER_TILE);
    uint16_t key = larger(tile, larger(larger(low[left], low[right]), larger(high[left], high[right])));

    tiling->keys.items[tiling->keys.count++] = low[left] = low[right] = high[left] = high[right] = key;
    tiling->starts.items[key + 1]++;
}

const uint16_t *tiling_sort(Tiling *tiling)
{
    uint32_t *starts = tiling->starts.items;

    for (size_t tile = 0; tile < tiling->tile_count; tile++)
        starts[tile + 1] += starts[tile];
    for (size_t i = 0; i < tiling->keys.count; i++)
        tiling->keys.items[i] = (uint16_t)starts[tiling->keys.items[i]]++;
    return tiling->keys.items;
}

void tiling_free(Tiling *tiling)
{
    free(tiling->keys.items);
    free(tiling->cells.items);
    free(tiling->starts.items);
}
