/* Poisson's equation is solved by conjugate gradients, with a multigrid V-cycle to precondition them (A. McAdams,
 * E. Sifakis and J. Teran, 2010). A coarse cell is the sum of its children, so walls of any shape work. */
#include "sim/gas/stages.h"

#include "base/wide.h"

#include <string.h>

enum {
    MOST_LEVELS = 11,
    LEVELS_IN_BLOCKS = 4, /* on these a block is still whole cells, so the empty ones can be skipped */
    MOST_ROUNDS = 24,
};

#define TOLERANCE 1e-3

/* Open air does not move away as cells grow, so a coarse cell keeps more than half of its links to it. */
#define OPEN_SHARE 0.7F

/* Two Jacobi steps with these weights are Chebyshev's best for the errors that a coarser grid cannot see. */
#define FIRST_WEIGHT 0.56F
#define SECOND_WEIGHT 1.5F

typedef struct {
    Grid grid;
    Boxes region;
    float *diagonal, *source, *solution, *spare;
    float *links[3]; /* to the cell before on each axis. The finest level has none: its links are all 1 */
} Level;

struct Multigrid {
    Level levels[MOST_LEVELS];
    int count;
    Workers *workers;
    ARRAY(double) sums; /* for each box of the finest level */
};

Multigrid *multigrid_create(const Grid *grid, Workers *workers)
{
    Multigrid *multigrid = memory_allocate(1, sizeof *multigrid);
    int size[3] = {grid->size[0], grid->size[1], grid->size[2]};

    multigrid->workers = workers;
    multigrid->levels[multigrid->count++].grid = *grid;
    while (size[0] > 2 || size[1] > 2 || size[2] > 2) {
        Level *level = &multigrid->levels[multigrid->count++];

        for (int axis = 0; axis < 3; axis++)
            size[axis] = (size[axis] + 1) / 2;
        level->grid = grid_make(size, grid->axes);
        level->diagonal = grid_field_create(&level->grid);
        level->source = grid_field_create(&level->grid);
        level->solution = grid_field_create(&level->grid);
        level->spare = grid_field_create(&level->grid);
        for (int axis = 0; axis < 3; axis++)
            level->links[axis] = grid_field_create(&level->grid);
    }
    return multigrid;
}

void multigrid_destroy(Multigrid *multigrid)
{
    if (multigrid == NULL)
        return;
    for (int i = 1; i < multigrid->count; i++) {
        Level *level = &multigrid->levels[i];
        float *const fields[] = {level->diagonal, level->source,   level->solution, level->spare,
                                 level->links[0], level->links[1], level->links[2]};

        for (size_t k = 0; k < COUNT_OF(fields); k++)
            grid_field_destroy(&level->grid, fields[k]);
        free(level->region.items);
    }
    free(multigrid->sums.items);
    free(multigrid);
}

/* The V-cycle. */

/* What a loop over rows works on. Each uses the members that it names. */
typedef struct {
    const Level *level; /* the next in the array is its coarser one */
    const float *from;
    float *to, *other;
    float weight;
    double *sums;
} RowWork;

static void run(const Multigrid *multigrid, const Level *over, RowTask *task, RowWork work)
{
    work.sums = multigrid->sums.items;
    region_for_each_row(&over->region, &over->grid, multigrid->workers, task, &work);
}

/* The left side of the equation, for a row of `values`. */
static inline void apply(const Level *level, const float *values, Row row, float *restrict out)
{
    const float *x = values + row.at;
    const float *diagonal = level->diagonal + row.at;
    ptrdiff_t up = level->grid.stride[1];
    ptrdiff_t deep = level->grid.stride[2];

    if (level->links[0] == NULL) {
        float has_depth = deep != 0 ? 1.0F : 0.0F;

        for (int i = 0; i < row.count; i++) {
            float around = (x[i - 1] + x[i + 1]) + (x[i - up] + x[i + up]) + has_depth * (x[i - deep] + x[i + deep]);

            out[i] = diagonal[i] > 0 ? diagonal[i] * x[i] - around : 0;
        }
        return;
    }

    const float *a = level->links[0] + row.at;
    const float *b = level->links[1] + row.at;
    const float *c = level->links[2] + row.at;
    for (int i = 0; i < row.count; i++)
        out[i] =
            diagonal[i] * x[i] - ((a[i] * x[i - 1] + a[i + 1] * x[i + 1]) + (b[i] * x[i - up] + b[i + up] * x[i + up]) +
                                  (c[i] * x[i - deep] + c[i + deep] * x[i + deep]));
}

static inline float divided(float value, float diagonal)
{
    float quotient = value / float_max(diagonal, 1e-6F);

    return diagonal > 0 ? quotient : 0;
}

/* A Jacobi step from zero. */
WIDE static void start_row(const void *context, Row row)
{
    const RowWork *work = context;
    const float *source = work->level->source + row.at;
    const float *diagonal = work->level->diagonal + row.at;
    float *restrict to = work->to + row.at;

    for (int i = 0; i < row.count; i++)
        to[i] = divided(FIRST_WEIGHT * source[i], diagonal[i]);
}

WIDE static void smooth_row(const void *context, Row row)
{
    const RowWork *work = context;
    const float *source = work->level->source + row.at;
    const float *diagonal = work->level->diagonal + row.at;
    const float *from = work->from + row.at;
    float *restrict to = work->to + row.at;
    float weight = work->weight;
    float left_side[LIMIT_GAS_SIDE];

    apply(work->level, work->from, row, left_side);
    for (int i = 0; i < row.count; i++)
        to[i] = from[i] + divided(weight * (source[i] - left_side[i]), diagonal[i]);
}

/* The rows of the finer level that a coarse row covers: 2 or 4 of them. */
static Row child_row(const Level *fine, Row row, int child)
{
    return grid_row(&fine->grid, 2 * row.x, 2 * row.y + child % 2, 2 * row.z + child / 2, 2 * row.count);
}

static int child_rows(const Level *fine)
{
    return fine->grid.axes == 3 ? 4 : 2;
}

/* Over the coarser level: its source is the finer one's residual. */
WIDE static void restrict_row(const void *context, Row row)
{
    const Level *fine = ((const RowWork *)context)->level;
    float *restrict to = fine[1].source + row.at;
    float left_side[LIMIT_GAS_SIDE];

    memset(to, 0, (size_t)row.count * sizeof *to);
    for (int child = 0; child < child_rows(fine); child++) {
        Row below = child_row(fine, row, child);
        const float *source = fine->source + below.at;

        apply(fine, fine->solution, below, left_side);
        for (ptrdiff_t i = 0; i < row.count; i++)
            to[i] += (source[2 * i] - left_side[2 * i]) + (source[2 * i + 1] - left_side[2 * i + 1]);
    }
}

/* Over the coarser level: adds its solution to its children's. */
WIDE static void prolong_row(const void *context, Row row)
{
    const Level *fine = ((const RowWork *)context)->level;
    const float *from = fine[1].solution + row.at;

    for (int child = 0; child < child_rows(fine); child++) {
        ptrdiff_t at = child_row(fine, row, child).at;
        const float *diagonal = fine->diagonal + at;
        float *restrict to = fine->solution + at;

        for (ptrdiff_t i = 0; i < row.count; i++) {
            float change = from[i];

            to[2 * i] += diagonal[2 * i] > 0 ? change : 0;
            to[2 * i + 1] += diagonal[2 * i + 1] > 0 ? change : 0;
        }
    }
}

static inline void read_links(const Level *level, Row row, int axis, float *restrict out)
{
    const float *diagonal = level->diagonal + row.at;
    const float *before = diagonal - level->grid.stride[axis];

    if (level->links[0] != NULL)
        memcpy(out, level->links[axis] + row.at, (size_t)row.count * sizeof *out);
    for (int i = 0; level->links[0] == NULL && i < row.count; i++)
        out[i] = float_min(diagonal[i], before[i]) > 0 ? 1.0F : 0.0F;
}

/* Over the coarser level. Links within a coarse cell cancel. The rest are halved, since its cells are twice as far
 * apart. */
WIDE static void coarsen_row(const void *context, Row row)
{
    const Level *fine = ((const RowWork *)context)->level;
    float *restrict diagonal = fine[1].diagonal + row.at;
    float links[LIMIT_GAS_SIDE];
    float open[LIMIT_GAS_SIDE]; /* the part of each diagonal that leads to open air, and to no other cell */

    for (int child = 0; child < child_rows(fine); child++) {
        Row below = child_row(fine, row, child);
        const float *diagonals = fine->diagonal + below.at;

        memcpy(open, diagonals, (size_t)below.count * sizeof *open);
        for (ptrdiff_t i = 0; i < row.count; i++)
            diagonal[i] += (diagonals[2 * i] + diagonals[2 * i + 1]) / 2;
        for (int axis = 0; axis < fine->grid.axes; axis++) {
            float *restrict coarse = fine[1].links[axis] + row.at;
            float first_is_outer = axis == 0 || (child & axis) == 0 ? 1.0F : 0.0F;
            float second_is_outer = axis == 0 ? 0 : first_is_outer;
            Row after = below;

            after.at += (int32_t)fine->grid.stride[axis];
            read_links(fine, after, axis, links);
            for (int i = 0; i < below.count; i++)
                open[i] -= links[i];
            read_links(fine, below, axis, links);
            for (int i = 0; i < below.count; i++)
                open[i] -= links[i];
            for (ptrdiff_t i = 0; i < row.count; i++) {
                float outer = links[2 * i] * first_is_outer + links[2 * i + 1] * second_is_outer;

                coarse[i] += outer / 2;
                diagonal[i] -= links[2 * i] + links[2 * i + 1] - outer;
            }
        }
        for (ptrdiff_t i = 0; i < row.count; i++)
            diagonal[i] += (OPEN_SHARE - 0.5F) * (open[2 * i] + open[2 * i + 1]);
    }
}

static void clear_row(const void *context, Row row)
{
    const Level *level = ((const RowWork *)context)->level;
    float *const fields[] = {level->diagonal, level->source,   level->solution, level->spare,
                             level->links[0], level->links[1], level->links[2]};

    for (size_t k = 0; k < COUNT_OF(fields); k++)
        memset(fields[k] + row.at, 0, (size_t)row.count * sizeof(float));
}

static void build_level(Multigrid *multigrid, int index)
{
    Level *level = &multigrid->levels[index];
    const int *size = level->grid.size;

    run(multigrid, level, clear_row, (RowWork){.level = level});
    level->region.count = 0;
    if (index >= LEVELS_IN_BLOCKS)
        ARRAY_PUSH(&level->region, (Box){{0}, {size[0], size[1], size[2]}});
    for (size_t i = 0; index < LEVELS_IN_BLOCKS && i < level[-1].region.count; i++) {
        Box box = level[-1].region.items[i];

        for (int axis = 0; axis < level->grid.axes; axis++) {
            box.low[axis] /= 2;
            box.high[axis] /= 2;
        }
        ARRAY_PUSH(&level->region, box);
    }
    run(multigrid, level, coarsen_row, (RowWork){.level = level - 1});
}

/* Leaves a rough solution of the level's source. */
static void v_cycle(const Multigrid *multigrid, int index)
{
    const Level *level = &multigrid->levels[index];
    const RowWork back = {level, level->spare, level->solution, .weight = SECOND_WEIGHT};

    run(multigrid, level, start_row, (RowWork){level, .to = level->spare});
    run(multigrid, level, smooth_row, back);
    if (index + 1 < multigrid->count) {
        run(multigrid, level + 1, restrict_row, (RowWork){.level = level});
        v_cycle(multigrid, index + 1);
        run(multigrid, level + 1, prolong_row, (RowWork){.level = level});
    }
    run(multigrid, level, smooth_row, (RowWork){level, level->solution, level->spare, .weight = FIRST_WEIGHT});
    run(multigrid, level, smooth_row, back);
}

/* Conjugate gradients. */

/* A dot product in a fixed order, with one running sum for each place in a block. */
static inline double dot(const float *a, const float *b, int count)
{
    float lanes[GAS_BLOCK] = {0};
    double sum = 0;

    for (int start = 0; start < count; start += GAS_BLOCK)
        for (int i = 0; i < GAS_BLOCK; i++)
            lanes[i] += a[start + i] * b[start + i];
    for (int i = 0; i < GAS_BLOCK; i++)
        sum += lanes[i];
    return sum;
}

/* Sums the source times `from`. */
WIDE static void dot_row(const void *context, Row row)
{
    const RowWork *work = context;

    work->sums[row.box] += dot(work->level->source + row.at, work->from + row.at, row.count);
}

/* `to` is the direction of search, which turns towards `from`. */
WIDE static void update_direction_row(const void *context, Row row)
{
    const RowWork *work = context;
    const float *from = work->from + row.at;
    float *restrict to = work->to + row.at;
    float kept = work->weight;

    for (int i = 0; i < row.count; i++)
        to[i] = from[i] + kept * to[i];
}

/* Applies the equation to `from`, into `to`, and sums their product. */
WIDE static void apply_row(const void *context, Row row)
{
    const RowWork *work = context;

    apply(work->level, work->from, row, work->to + row.at);
    work->sums[row.box] += dot(work->from + row.at, work->to + row.at, row.count);
}

/* Moves the solution `to` along the direction `from`, whose left side is `other`, and sums the squared residual. */
WIDE static void advance_row(const void *context, Row row)
{
    const RowWork *work = context;
    const float *direction = work->from + row.at;
    const float *left_side = work->other + row.at;
    float *restrict solution = work->to + row.at;
    float *restrict source = work->level->source + row.at;
    float distance = work->weight;

    for (int i = 0; i < row.count; i++) {
        solution[i] += distance * direction[i];
        source[i] -= distance * left_side[i];
    }
    work->sums[row.box] += dot(source, source, row.count);
}

static void zero_row(const void *context, Row row)
{
    const RowWork *work = context;

    memset(work->to + row.at, 0, (size_t)row.count * sizeof(float));
    memset(work->other + row.at, 0, (size_t)row.count * sizeof(float));
}

static double run_and_sum(Multigrid *multigrid, RowTask *task, RowWork work)
{
    size_t boxes = multigrid->levels[0].region.count;
    double sum = 0;

    work.level = multigrid->levels;
    ARRAY_RESERVE(&multigrid->sums, boxes);
    memset(multigrid->sums.items, 0, boxes * sizeof(double));
    run(multigrid, work.level, task, work);
    for (size_t i = 0; i < boxes; i++)
        sum += multigrid->sums.items[i];
    return sum;
}

/* Iterates until the residual's root mean square is TOLERANCE of the source's, or for MOST_ROUNDS. */
static void multigrid_solve(Multigrid *multigrid, const Poisson *poisson)
{
    Level *finest = multigrid->levels;
    float *direction = poisson->spares[2];
    float *left_side = poisson->spares[3];

    *finest = (Level){finest->grid,    *poisson->region,   poisson->diagonal,
                      poisson->source, poisson->spares[0], .spare = poisson->spares[1]};
    for (int index = 1; index < multigrid->count; index++)
        build_level(multigrid, index);
    run(multigrid, finest, zero_row, (RowWork){.to = poisson->solution, .other = direction});

    double residual = run_and_sum(multigrid, dot_row, (RowWork){.from = poisson->source});
    double goal = maths_max(residual * TOLERANCE * TOLERANCE, 1e-20);
    double before = HUGE_VAL;
    for (int round = 0; round < MOST_ROUNDS && residual > goal; round++) {
        v_cycle(multigrid, 0);

        double agreement = run_and_sum(multigrid, dot_row, (RowWork){.from = finest->solution});
        run(multigrid, finest, update_direction_row,
            (RowWork){.from = finest->solution, .to = direction, .weight = (float)(agreement / before)});

        double curvature = run_and_sum(multigrid, apply_row, (RowWork){.from = direction, .to = left_side});
        if (!(curvature > 0 && agreement > 0))
            break;
        residual = run_and_sum(multigrid, advance_row,
                               (RowWork){.from = direction,
                                         .to = poisson->solution,
                                         .other = left_side,
                                         .weight = (float)(agreement / curvature)});
        before = agreement;
    }
}

/* The projection: it sets up the equation, and takes the pressure's gradient off the flow. */

typedef struct {
    GasState *state;
    const GasDomain *domain;
    const Poisson *poisson;
} Projection;

/* Stops the flow through each face of a solid cell, and empties the cell. */
WIDE static void close_walls_row(const void *context, Row row)
{
    const Projection *projection = context;
    const GasDomain *domain = projection->domain;
    const uint8_t *kinds = domain->kinds + row.at;

    for (int field = 0; field < GAS_FIELDS; field++) {
        const uint8_t *before = field < GAS_FUEL ? kinds - domain->grid.stride[field] : kinds;
        float *restrict values = projection->state->fields[field] + row.at;
        float at_rest = field < GAS_FUEL ? 0 - domain->wind[field] : 0;

        for (int i = 0; i < row.count; i++)
            values[i] = ((kinds[i] | before[i]) & CELL_SOLID) != 0 ? at_rest : values[i];
    }
}

/* A cell's high faces belong to the cells after it. Where those are not in use, it counts as open air. */
static void open_high_edges(const Projection *projection, Row row, float *diagonal)
{
    const Grid *grid = &projection->domain->grid;
    const uint8_t *kinds = projection->domain->kinds + row.at;

    if ((kinds[row.count] & CELL_SOLID) == 0)
        diagonal[row.count - 1] = 0;
    for (int axis = 1; axis < grid->axes; axis++) {
        int y = row.y + (axis == 1);
        int z = row.z + (axis == 2);
        int next = axis == 1 ? y : z;

        for (int i = 0; next % GAS_BLOCK == 0 && i < row.count; i++)
            if ((next == grid->size[axis] || !*blocks_flag(&projection->state->in_use, row.x + i, y, z)) &&
                (kinds[i + grid->stride[axis]] & CELL_SOLID) == 0)
                diagonal[i] = 0;
    }
}

WIDE static void set_up_row(const void *context, Row row)
{
    const Projection *projection = context;
    const Grid *grid = &projection->domain->grid;
    const uint8_t *kinds = projection->domain->kinds + row.at;
    float *restrict diagonal = projection->poisson->diagonal + row.at;
    float *restrict source = projection->poisson->source + row.at;

    /* If sealed air expanded, the equation would have no solution. So that air is made slightly compressible. */
    float compliance = 1 / (float)(projection->domain->gas->cells * projection->domain->gas->cells);

    for (int i = 0; i < row.count; i++)
        diagonal[i] = (kinds[i] & CELL_SEALED) != 0 ? compliance : 0;
    for (int axis = 0; axis < grid->axes; axis++) {
        const float *flow = projection->state->fields[axis] + row.at;
        ptrdiff_t step = grid->stride[axis];

        for (int i = 0; i < row.count; i++) {
            diagonal[i] += (float)(2 - (kinds[i - step] & CELL_SOLID) - (kinds[i + step] & CELL_SOLID));
            source[i] -= flow[i + step] - flow[i];
        }
    }
    open_high_edges(projection, row, diagonal);
    for (int i = 0; i < row.count; i++) {
        diagonal[i] = (kinds[i] & CELL_SOLID) != 0 ? 0 : diagonal[i];
        source[i] = diagonal[i] > 0 ? source[i] : 0;
    }
}

WIDE static void subtract_gradient_row(const void *context, Row row)
{
    const Projection *projection = context;
    const Grid *grid = &projection->domain->grid;
    const uint8_t *kinds = projection->domain->kinds + row.at;
    const float *pressure = projection->poisson->solution + row.at;

    for (int axis = 0; axis < grid->axes; axis++) {
        float *restrict flow = projection->state->fields[axis] + row.at;
        ptrdiff_t step = grid->stride[axis];

        for (int i = 0; i < row.count; i++) {
            float drop = pressure[i - step] - pressure[i];

            flow[i] += ((kinds[i] | kinds[i - step]) & CELL_SOLID) != 0 ? 0 : drop;
        }
    }
}

void gas_project(GasState *state, const GasDomain *domain, Multigrid *multigrid, const Poisson *poisson)
{
    const Projection projection = {state, domain, poisson};

    if (domain->walls.count > 0)
        region_for_each_row(poisson->region, &domain->grid, domain->workers, close_walls_row, &projection);
    region_for_each_row(poisson->region, &domain->grid, domain->workers, set_up_row, &projection);
    multigrid_solve(multigrid, poisson);
    region_for_each_row(poisson->region, &domain->grid, domain->workers, subtract_gradient_row, &projection);
}
