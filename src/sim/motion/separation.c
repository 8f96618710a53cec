/* Neighbours pushing each other apart, found through a hashed grid at a cost linear in their number. */
#include "sim/draws.h"
#include "sim/motion/forces.h"

/* A particle feels at most this many of the others in each cell, so a crowd in one spot costs no more. */
enum { MOST_PER_CELL = 32 };

typedef struct {
    float position[3];
    int32_t cell[3];
    uint32_t row;
} Member;

typedef struct {
    const Store *store;
    double radius;
    bool planar;
    Member *members; /* by bucket, and within one by row */
    size_t count;
    uint32_t *starts; /* of each bucket in `members`, and the end of the last */
    uint32_t mask;
    int32_t lowest_layer, highest_layer; /* in z: a flat group has 9 cells to search, not 27 */
    float *pushes;
} HashGrid;

/* Neighbours along x get neighbouring buckets, which the cache likes. */
static uint32_t bucket_of(const HashGrid *grid, const int32_t cell[3])
{
    return ((uint32_t)cell[0] + (uint32_t)cell[1] * 2654435761U + (uint32_t)cell[2] * 805459861U) & grid->mask;
}

static Member member_at(const HashGrid *grid, size_t row, double lead)
{
    const double farthest_cell = 1e9;
    Member member = {.row = (uint32_t)row};

    vec3_store(member.position, vec3_along(store_position(grid->store, row), store_velocity(grid->store, row), lead));
    for (int axis = 0; axis < 3; axis++)
        member.cell[axis] =
            (int32_t)maths_clamp(floor(member.position[axis] / grid->radius), -farthest_cell, farthest_cell);
    return member;
}

static void fill_grid(HashGrid *grid, Ticks from, double lead)
{
    const Store *store = grid->store;
    Member *unsorted = memory_resize(NULL, store->count, sizeof *unsorted);

    for (size_t row = 0; row < store->count; row++)
        if (store->birth[row] <= from && store->death[row] > from)
            unsorted[grid->count++] = member_at(grid, row, lead);
    while (grid->mask < 2 * grid->count)
        grid->mask = 2 * grid->mask + 1;

    /* A counting sort. Each total moves back to its bucket's start as the bucket fills from its end. */
    grid->starts = memory_allocate((size_t)grid->mask + 2, sizeof *grid->starts);
    grid->members = memory_resize(NULL, grid->count, sizeof *grid->members);
    for (size_t i = 0; i < grid->count; i++) {
        int32_t layer = unsorted[i].cell[2];

        grid->starts[bucket_of(grid, unsorted[i].cell)]++;
        grid->lowest_layer = i == 0 || layer < grid->lowest_layer ? layer : grid->lowest_layer;
        grid->highest_layer = i == 0 || layer > grid->highest_layer ? layer : grid->highest_layer;
    }
    for (size_t bucket = 0; bucket <= grid->mask; bucket++)
        grid->starts[bucket + 1] += grid->starts[bucket];
    for (size_t i = grid->count; i-- > 0;)
        grid->members[--grid->starts[bucket_of(grid, unsorted[i].cell)]] = unsorted[i];
    free(unsorted);
}

static Vec3 push_between(const HashGrid *grid, const Member *self, const Member *other)
{
    Vec3 apart = vec3_subtract(vec3_load(self->position), vec3_load(other->position));
    double squared = vec3_dot(apart, apart);

    if (squared >= grid->radius * grid->radius)
        return (Vec3){0};
    if (squared > 0)
        return vec3_scale(apart, 1 / sqrt(squared) - 1 / grid->radius);

    /* Two in one spot part in opposite directions, along a line that both draw alike. */
    uint64_t pair = grid->store->key[self->row] + grid->store->key[other->row];
    return vec3_scale(direction_anywhere(grid->planar, random_unit(pair, 0), random_unit(pair, 1)),
                      self->row < other->row ? 1 : -1);
}

static Vec3 push_from_cell(const HashGrid *grid, size_t index, const int32_t cell[3])
{
    const Member *self = &grid->members[index];
    uint32_t bucket = bucket_of(grid, cell);
    size_t size = grid->starts[bucket + 1] - grid->starts[bucket];
    Vec3 sum = {0};

    for (size_t i = 0; i < size && i < MOST_PER_CELL; i++) {
        const Member *other = &grid->members[grid->starts[bucket] + (size > MOST_PER_CELL ? (index + i) % size : i)];

        if (other != self && other->cell[0] == cell[0] && other->cell[1] == cell[1] && other->cell[2] == cell[2])
            sum = vec3_add(sum, push_between(grid, self, other));
    }
    return sum;
}

static void push_chunk(void *context, size_t chunk)
{
    const HashGrid *grid = context;

    for (size_t i = chunk * CHUNK_SIZE; i < run_end(chunk * CHUNK_SIZE, CHUNK_SIZE, grid->count); i++) {
        const Member *self = &grid->members[i];
        Vec3 sum = {0};

        for (int near = 0; near < 27; near++) {
            const int32_t cell[3] = {self->cell[0] + near % 3 - 1, self->cell[1] + near / 3 % 3 - 1,
                                     self->cell[2] + near / 9 - 1};

            if (cell[2] >= grid->lowest_layer && cell[2] <= grid->highest_layer)
                sum = vec3_add(sum, push_from_cell(grid, i, cell));
        }
        vec3_store(&grid->pushes[3 * (size_t)self->row], sum);
    }
}

/* Those not alive at `from` neither push nor are pushed. Positions are taken halfway through the step, which keeps a
 * group from gaining energy. */
float *separation_pushes(const ForcePlan *plan, const Store *store, Ticks from, Ticks to, Workers *workers)
{
    HashGrid grid = {store, plan->force->radius, plan->emitter->planar,
                     .pushes = memory_allocate(store->count, 3 * sizeof(float))};

    fill_grid(&grid, from, ticks_to_seconds(to - from) / 2);
    workers_for_each(workers, chunk_count(grid.count), push_chunk, &grid);
    free(grid.members);
    free(grid.starts);
    return grid.pushes;
}
