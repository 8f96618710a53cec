/* Where the gas's cells lie in memory, and loops over the blocks of them that are in use. */
#pragma once

#include "base/workers.h"
#include "scene/limits.h"
#include "scene/model/gas.h"

#include <stddef.h>

enum { GRID_BORDER = 2 }; /* cells of nothing all round, so that reading a neighbour needs no test */

/* A flat grid is one cell deep, with no border and no stride in z. */
typedef struct {
    int axes; /* 2 or 3 */
    int size[3];
    ptrdiff_t stride[3];
    size_t first, length; /* of a field's allocation: the place of cell (0, 0, 0), and the whole */
} Grid;

Grid grid_make(const int size[3], int axes);

static inline ptrdiff_t grid_index(const Grid *grid, int x, int y, int z)
{
    return x + y * grid->stride[1] + z * grid->stride[2];
}

/* A value for each cell, all zero. It points at cell (0, 0, 0). */
float *grid_field_create(const Grid *grid);
void grid_field_destroy(const Grid *grid, float *field);

/* Cells, from `low` up to but not including `high`. */
typedef struct {
    int low[3], high[3];
} Box;

/* A region: the cells that a loop covers. */
typedef ARRAY(Box) Boxes;

/* One row of a box's cells. It is small enough to be passed in registers. */
typedef struct {
    int16_t x, y, z, count;
    int32_t at;   /* the index of the first */
    uint32_t box; /* in the region */
} Row;

static inline Row grid_row(const Grid *grid, int x, int y, int z, int count)
{
    return (Row){(int16_t)x, (int16_t)y, (int16_t)z, (int16_t)count, (int32_t)grid_index(grid, x, y, z), 0};
}

typedef void RowTask(const void *context, Row row);

/* Runs the task on each row. One thread does all those of a box, in order, so a sum for each box has the same bits on
 * any number of threads. */
void region_for_each_row(const Boxes *region, const Grid *grid, Workers *workers, RowTask *task, const void *context);

/* A flag for each block of a grid. A block is GAS_BLOCK cells a side. */
typedef struct {
    int size[3];
    bool *flags;
} Blocks;

Blocks blocks_make(const Grid *grid);

static inline size_t blocks_count(const Blocks *blocks)
{
    return (size_t)blocks->size[0] * (size_t)blocks->size[1] * (size_t)blocks->size[2];
}

/* The flag of the block that holds a cell. */
static inline bool *blocks_flag(const Blocks *blocks, int x, int y, int z)
{
    return &blocks->flags[(z / GAS_BLOCK * blocks->size[1] + y / GAS_BLOCK) * blocks->size[0] + x / GAS_BLOCK];
}

void blocks_copy(Blocks *copy, const Blocks *blocks);
void blocks_add(Blocks *blocks, const Blocks *added);

/* Adds those that hold any of the box's cells. */
void blocks_add_box(Blocks *blocks, Box box);

/* Adds those that are within `reach` blocks of a flagged one, along every axis. */
void blocks_grow(Blocks *blocks, int reach);

/* Sets the region to the blocks of `blocks` that are not in `left_out`, which may be NULL. */
void blocks_find_region(const Blocks *blocks, const Blocks *left_out, const Grid *grid, Boxes *region);
