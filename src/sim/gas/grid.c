#include "sim/gas/grid.h"

#include "base/random.h"

#include <string.h>

enum {
    MOST_GROUPS = LIMIT_GAS_SIDE / GAS_BLOCK,
    READ_AHEAD = 4,          /* cells are read four at a time, and the last may start in the border */
    FEWEST_SHARED = 1 << 14, /* with fewer cells than this, waking a thread costs more than it saves */
};

Grid grid_make(const int size[3], int axes)
{
    Grid grid = {.axes = axes, .size = {size[0], size[1], size[2]}, .length = 1};

    for (int axis = 0; axis < axes; axis++) {
        grid.stride[axis] = (ptrdiff_t)grid.length;
        grid.first += GRID_BORDER * grid.length;
        grid.length *= (size_t)(size[axis] + (axis == 0 ? GAS_BLOCK : 2 * GRID_BORDER)); /* rows stay aligned */
    }
    grid.length += READ_AHEAD;
    return grid;
}

/* Large allocations all start at one place in a page, so the same cell of every field would compete for one set of the
 * cache. Each is shifted by its own number of cache lines. The allocation's address is kept just before the cells. */
float *grid_field_create(const Grid *grid)
{
    enum { LINE = 64, LINES_IN_PAGE = 64 };
    char *allocation = memory_allocate(grid->length * sizeof(float) + (size_t)LINE * (LINES_IN_PAGE + 2), 1);
    char *start = allocation + LINE * (1 + random_bits((uintptr_t)allocation, 0) % LINES_IN_PAGE);

    start += (LINE - ((uintptr_t)start + grid->first * sizeof(float)) % LINE) % LINE;
    memcpy(start - sizeof allocation, &allocation, sizeof allocation);
    return (float *)(void *)start + grid->first;
}

void grid_field_destroy(const Grid *grid, float *field)
{
    void *allocation = NULL;

    if (field != NULL)
        memcpy(&allocation, (char *)(field - grid->first) - sizeof allocation, sizeof allocation);
    free(allocation);
}

typedef struct {
    const Boxes *region;
    const Grid *grid;
    RowTask *task;
    const void *context;
    size_t starts[MOST_GROUPS + 1]; /* of the runs of boxes that a thread takes at once */
} RowLoop;

/* The boxes of a group have the same layers. Going through those one by one reads memory in order, which is much faster
 * than going box by box. */
static void run_group(void *context, size_t group)
{
    const RowLoop *loop = context;
    const Box *boxes = loop->region->items;
    const Box *first = &boxes[loop->starts[group]];

    for (int z = first->low[2]; z < first->high[2]; z++) {
        for (const Box *box = first; box < boxes + loop->starts[group + 1]; box++) {
            for (int y = box->low[1]; y < box->high[1]; y++) {
                Row row = grid_row(loop->grid, box->low[0], y, z, box->high[0] - box->low[0]);

                row.box = (uint32_t)(box - boxes);
                loop->task(loop->context, row);
            }
        }
    }
}

void region_for_each_row(const Boxes *region, const Grid *grid, Workers *workers, RowTask *task, const void *context)
{
    RowLoop loop = {region, grid, task, context, {0}};
    int last_axis = grid->axes - 1;
    size_t groups = 0;
    int cells = 0;

    FOR_EACH (const Box, box, region) {
        groups += box == region->items || box->low[last_axis] != box[-1].low[last_axis];
        loop.starts[groups] = (size_t)(box + 1 - region->items);
        cells += (box->high[0] - box->low[0]) * (box->high[1] - box->low[1]) * (box->high[2] - box->low[2]);
    }
    if (cells >= FEWEST_SHARED)
        workers_for_each(workers, groups, run_group, &loop);
    for (size_t i = 0; cells < FEWEST_SHARED && i < groups; i++)
        run_group(&loop, i);
}

Blocks blocks_make(const Grid *grid)
{
    Blocks blocks = {0};

    for (int axis = 0; axis < 3; axis++)
        blocks.size[axis] = (grid->size[axis] + GAS_BLOCK - 1) / GAS_BLOCK;
    blocks.flags = memory_allocate(blocks_count(&blocks), sizeof(bool));
    return blocks;
}

void blocks_copy(Blocks *copy, const Blocks *blocks)
{
    memcpy(copy->flags, blocks->flags, blocks_count(blocks) * sizeof(bool));
}

void blocks_add(Blocks *blocks, const Blocks *added)
{
    for (size_t i = 0; i < blocks_count(blocks); i++)
        blocks->flags[i] |= added->flags[i];
}

void blocks_add_box(Blocks *blocks, Box box)
{
    for (int z = box.low[2] - box.low[2] % GAS_BLOCK; z < box.high[2]; z += GAS_BLOCK)
        for (int y = box.low[1] - box.low[1] % GAS_BLOCK; y < box.high[1]; y += GAS_BLOCK)
            for (int x = box.low[0] - box.low[0] % GAS_BLOCK; x < box.high[0]; x += GAS_BLOCK)
                *blocks_flag(blocks, x, y, z) = true;
}

void blocks_grow(Blocks *blocks, int reach)
{
    int count = (int)blocks_count(blocks);
    bool *before = memory_allocate((size_t)count, sizeof *before);

    for (int axis = 0, stride = 1; axis < 3; stride *= blocks->size[axis++]) {
        memcpy(before, blocks->flags, (size_t)count * sizeof *before);
        for (int i = 0; i < count; i++) {
            int place = i / stride % blocks->size[axis];

            for (int step = -reach; before[i] && step <= reach; step++)
                if (place + step >= 0 && place + step < blocks->size[axis])
                    blocks->flags[i + step * stride] = true;
        }
    }
    free(before);
}

/* Neighbours along x make one box, so that rows are long. */
void blocks_find_region(const Blocks *blocks, const Blocks *left_out, const Grid *grid, Boxes *region)
{
    int depth = grid->axes == 3 ? GAS_BLOCK : 1;

    region->count = 0;
    for (int z = 0; z < grid->size[2]; z += GAS_BLOCK) {
        for (int y = 0; y < grid->size[1]; y += GAS_BLOCK) {
            bool goes_on = false;

            for (int x = 0; x < grid->size[0]; x += GAS_BLOCK) {
                bool is_in = *blocks_flag(blocks, x, y, z) && !(left_out != NULL && *blocks_flag(left_out, x, y, z));

                if (is_in && goes_on)
                    region->items[region->count - 1].high[0] += GAS_BLOCK;
                else if (is_in)
                    ARRAY_PUSH(region, (Box){{x, y, z}, {x + GAS_BLOCK, y + GAS_BLOCK, z + depth}});
                goes_on = is_in;
            }
        }
    }
}
