/* Each value is fetched from where its gas has come from (J. Stam, "Stable Fluids"). That place is found by the
 * midpoint rule, and read by a cubic through 4 x 4 x 4 cells, which blurs far less than linear interpolation does. The
 * result is held between the eight nearest cells, so nothing overshoots however long the step is. */
#include "sim/gas/stages.h"

#include "base/quad.h"
#include "base/wide.h"

enum { CARRIED = GAS_FIELDS - GAS_FUEL };

/* A place in the grid: the cell at or before it on each axis, and how far past that. */
typedef struct {
    ptrdiff_t at;
    Quad fraction;
} GridPoint;

/* The grid's shape, in the form that the inner loops want. */
typedef struct {
    Quad last; /* places are held between -1 and this, which keeps reads within the border */
    ptrdiff_t up, deep;
} GridShape;

static GridShape shape_of(const Grid *grid)
{
    const float short_of_next = 0.002F;

    return (GridShape){{(float)grid->size[0] - short_of_next, (float)grid->size[1] - short_of_next,
                        (float)grid->size[2] - short_of_next, 0},
                       grid->stride[1],
                       grid->stride[2]};
}

static inline GridPoint point_at(GridShape shape, Quad place)
{
    Quad from_border = quad_min(quad_max(place, quad_all(-1)), shape.last) + 1;
    WholeQuad whole = __builtin_convertvector(from_border, WholeQuad);

    return (GridPoint){whole[0] - 1 + (whole[1] - 1) * shape.up + (whole[2] - 1) * shape.deep,
                       from_border - __builtin_convertvector(whole, Quad)};
}

static inline Quad mix(Quad from, Quad to, float share)
{
    return from + (to - from) * share;
}

static inline float read_linear(const float *field, GridShape shape, GridPoint point)
{
    const float *near = field + point.at;
    const float *far = near + shape.deep;
    Quad row = mix(mix(quad_load(near), quad_load(near + shape.up), point.fraction[1]),
                   mix(quad_load(far), quad_load(far + shape.up), point.fraction[1]), point.fraction[2]);

    return row[0] + (row[1] - row[0]) * point.fraction[0];
}

/* Lagrange's interpolation weights, for the cells at -1, 0, 1 and 2. */
static inline Quad cubic_weights(float t)
{
    const Quad cubes = {-1.0F / 6, 0.5F, -0.5F, 1.0F / 6};
    const Quad squares = {0.5F, -1, 0.5F, 0};
    const Quad slopes = {-1.0F / 3, -0.5F, 1, -1.0F / 6};
    const Quad constants = {0, 1, 0, 0};

    return ((cubes * t + squares) * t + slopes) * t + constants;
}

static inline Quad weigh_rows(const float *second, ptrdiff_t up, Quad weights)
{
    return (quad_load(second - up) * weights[0] + quad_load(second) * weights[1]) +
           (quad_load(second + up) * weights[2] + quad_load(second + 2 * up) * weights[3]);
}

/* The four weighted terms of a cubic along x. Summing and clamping them is left to a second loop, since one long chain
 * of dependent operations would stall the processor. */
typedef struct {
    Quad terms, lows, highs; /* the bounds come from the middle two lanes of `lows` and `highs` */
} Cubic;

static inline Cubic read_cubic(const float *field, GridShape shape, ptrdiff_t at, const Quad weights[3])
{
    const float *near = field + at - 1;
    const float *far = near + shape.deep;
    const Quad rows[4] = {quad_load(near), quad_load(near + shape.up), quad_load(far), quad_load(far + shape.up)};
    Quad row = weigh_rows(near, shape.up, weights[1]);

    if (shape.deep != 0)
        row = (weigh_rows(near - shape.deep, shape.up, weights[1]) * weights[2][0] + row * weights[2][1]) +
              (weigh_rows(far, shape.up, weights[1]) * weights[2][2] +
               weigh_rows(far + shape.deep, shape.up, weights[1]) * weights[2][3]);
    return (Cubic){row * weights[0], quad_min(quad_min(rows[0], rows[1]), quad_min(rows[2], rows[3])),
                   quad_max(quad_max(rows[0], rows[1]), quad_max(rows[2], rows[3]))};
}

/* What clamping has added to a field, and its slack: how far its values lie above their lower bounds. */
typedef struct {
    float added[GAS_BLOCK], slack[GAS_BLOCK];
} Clamping;

/* Reads a field at the points of one block's row. `slacks` gets each value's slack. */
static inline void read_block(const float *field, GridShape shape, const GridPoint *points, Quad (*weights)[3],
                              float *restrict values, float *restrict slacks, Clamping *restrict clamping)
{
    Cubic cubics[GAS_BLOCK];

    for (int i = 0; i < GAS_BLOCK; i++)
        cubics[i] = read_cubic(field, shape, points[i].at, weights[i]);
    for (int i = 0; i < GAS_BLOCK; i++) {
        const Cubic *cubic = &cubics[i];
        float sum = (cubic->terms[0] + cubic->terms[1]) + (cubic->terms[2] + cubic->terms[3]);
        float low = float_min(cubic->lows[1], cubic->lows[2]);

        values[i] = float_clamp(sum, low, float_max(cubic->highs[1], cubic->highs[2]));
        if (clamping != NULL) {
            slacks[i] = values[i] - low;
            clamping->added[i] += values[i] - sum;
            clamping->slack[i] += slacks[i];
        }
    }
}

static inline void find_weights(const GridPoint *points, Quad (*weights)[3])
{
    for (int i = 0; i < GAS_BLOCK; i++)
        for (int axis = 0; axis < 3; axis++)
            weights[i][axis] = cubic_weights(points[i].fraction[axis]);
}

static inline void read_block_linear(const float *field, GridShape shape, const GridPoint *points,
                                     float *restrict values)
{
    for (int i = 0; i < GAS_BLOCK; i++)
        values[i] = read_linear(field, shape, points[i]);
}

/* Half a cell along one axis: from a cell's low face to its centre. */
static const Quad HALVES[3] = {{0.5F, 0, 0, 0}, {0, 0.5F, 0, 0}, {0, 0, 0.5F, 0}};

static inline float read_velocity(const GasState *state, GridShape shape, Quad place, int axis)
{
    return read_linear(state->fields[axis], shape, point_at(shape, place + HALVES[axis]));
}

Vec3 gas_velocity_at(const GasState *state, const GasDomain *domain, Vec3 position)
{
    const double far = 2 * LIMIT_GAS_SIDE;
    Vec3 cells = gas_domain_place(domain, position);
    const Quad place = {(float)maths_clamp(cells.x, -far, far), (float)maths_clamp(cells.y, -far, far),
                        (float)maths_clamp(cells.z, -far, far), 0};
    GridShape shape = shape_of(&domain->grid);
    float velocity[3];

    for (int axis = 0; axis < 3; axis++) {
        if (place[axis] > shape.last[axis])
            return vec3_load(domain->wind);
        velocity[axis] = read_velocity(state, shape, place, axis) + domain->wind[axis];
    }
    return vec3_load(velocity);
}

typedef struct {
    const GasState *state;
    GasState *next;
    const Grid *grid;

    /* First, the cells that the gas at each centre has moved along each axis, apart from with the wind. Then the slack
     * of the fuel, the heat and the smoke. */
    float *const *spares;
    float cells_per_speed;
    Quad wind_cells;
    Clamping (*clampings)[CARRIED]; /* for each box */
    float taken_back[CARRIED];      /* as a share of each cell's slack */
} Advection;

/* Where the wind alone would have brought the row's first cell from. */
static Quad upwind_of(const Advection *advection, Row row, float share)
{
    return (Quad){(float)row.x, (float)row.y, (float)row.z, 0} - advection->wind_cells * share;
}

WIDE static void trace_row(const void *context, Row row)
{
    const Advection advection = *(const Advection *)context;
    const GasState state = *advection.state;
    const GridShape shape = shape_of(advection.grid);
    const float *u = state.fields[0] + row.at;
    const float *v = state.fields[1] + row.at;
    const float *w = state.fields[2] + row.at;
    Quad start = upwind_of(&advection, row, 0.5F);

    for (int i = 0; i < row.count; i++) {
        const Quad twice = {u[i] + u[i + 1], v[i] + v[i + shape.up], w[i] + w[i + shape.deep], 0};
        Quad midpoint = start + (Quad){(float)i, 0, 0, 0} - twice * (advection.cells_per_speed / 4);

        for (int axis = 0; axis < 3; axis++)
            advection.spares[axis][row.at + i] =
                read_velocity(&state, shape, midpoint, axis) * advection.cells_per_speed;
    }
}

/* Where the gas has come from that is now halfway between each cell's centre and that of the cell `back` before it. */
static inline void find_points(const Advection *advection, Row row, ptrdiff_t back, GridPoint *restrict points)
{
    const GridShape shape = shape_of(advection->grid);
    const float *x = advection->spares[0] + row.at;
    const float *y = advection->spares[1] + row.at;
    const float *z = advection->spares[2] + row.at;
    Quad start = upwind_of(advection, row, 1);

    for (int i = 0; i < row.count; i++)
        points[i] = point_at(shape, start + (Quad){(float)i - (x[i] + x[i - back]) / 2, -(y[i] + y[i - back]) / 2,
                                                   -(z[i] + z[i - back]) / 2, 0});
}

/* Whether the cubic would find anything to see or burn at these points, going by a sample of the rows that it reads. */
static inline bool finds_matter(const GasState *state, GridShape shape, const GridPoint *points)
{
    const ptrdiff_t up = shape.up;
    const ptrdiff_t deep = shape.deep;
    const ptrdiff_t rows[] = {0, up + deep, -up, 2 * up + deep, up - deep, 2 * deep};
    const ptrdiff_t starts[] = {points[0].at - 1, points[GAS_BLOCK / 2].at - 1, points[GAS_BLOCK - 1].at - 1};
    Quad sums = {0};

    for (size_t start = 0; start < COUNT_OF(starts); start++) {
        for (size_t row = 0; row < COUNT_OF(rows); row++) {
            ptrdiff_t at = starts[start] + rows[row];

            sums += quad_load(state->fields[GAS_FUEL] + at) + quad_load(state->fields[GAS_HEAT] + at) +
                    quad_load(state->fields[GAS_SMOKE] + at);
        }
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]) > FAINTEST_SMOKE;
}

/* Clear air has no detail to keep, so there linear interpolation will do. */
WIDE static void advect_row(const void *context, Row row)
{
    const Advection *advection = context;
    const GridShape shape = shape_of(advection->grid);
    float *const *fields = advection->state->fields;
    float *const *next = advection->next->fields;
    GridPoint points[LIMIT_GAS_SIDE];
    bool is_detailed[LIMIT_GAS_SIDE / GAS_BLOCK];
    Quad weights[GAS_BLOCK][3];

    find_points(advection, row, 0, points);
    for (int start = 0; start < row.count; start += GAS_BLOCK) {
        bool has_matter = is_detailed[start / GAS_BLOCK] = finds_matter(advection->state, shape, points + start);

        if (has_matter)
            find_weights(points + start, weights);
        for (int field = GAS_FUEL; field < GAS_FIELDS; field++) {
            float *slacks = advection->spares[field] + row.at + start;

            if (has_matter) {
                read_block(fields[field], shape, points + start, weights, next[field] + row.at + start, slacks,
                           &advection->clampings[row.box][field - GAS_FUEL]);
            } else {
                read_block_linear(fields[field], shape, points + start, next[field] + row.at + start);
                memset(slacks, 0, GAS_BLOCK * sizeof *slacks);
            }
        }
    }
    for (int axis = 0; axis < advection->grid->axes; axis++) {
        find_points(advection, row, advection->grid->stride[axis], points);
        for (int start = 0; start < row.count; start += GAS_BLOCK) {
            if (is_detailed[start / GAS_BLOCK]) {
                find_weights(points + start, weights);
                read_block(fields[axis], shape, points + start, weights, next[axis] + row.at + start, NULL, NULL);
            } else {
                read_block_linear(fields[axis], shape, points + start, next[axis] + row.at + start);
            }
        }
    }
    if (advection->grid->axes == 2)
        memset(next[2] + row.at, 0, (size_t)row.count * sizeof(float));
}

WIDE static void take_back_row(const void *context, Row row)
{
    const Advection *advection = context;

    for (int field = GAS_FUEL; field < GAS_FIELDS; field++) {
        const float *slacks = advection->spares[field] + row.at;
        float *restrict values = advection->next->fields[field] + row.at;
        float share = advection->taken_back[field - GAS_FUEL];

        for (int i = 0; i < row.count; i++)
            values[i] -= share * slacks[i];
    }
}

/* A cubic keeps the amount of what it carries, but cutting off its undershoots round a puff adds to that at every step.
 * So as much is taken back from the edges, which are the cells with slack. */
static void keep_amounts(Advection *advection, const GasDomain *domain, const Boxes *region)
{
    for (int carried = 0; carried < CARRIED; carried++) {
        double added = 0;
        double slack = 0;

        for (size_t box = 0; box < region->count; box++) {
            for (int i = 0; i < GAS_BLOCK; i++) {
                added += advection->clampings[box][carried].added[i];
                slack += advection->clampings[box][carried].slack[i];
            }
        }
        advection->taken_back[carried] = slack > 0 ? (float)maths_clamp(added / slack, 0, 1) : 0;
    }
    region_for_each_row(region, &domain->grid, domain->workers, take_back_row, advection);
}

void gas_advect(const GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                float *const spares[GAS_FIELDS], GasState *next)
{
    float cells_per_speed = (float)(seconds / domain->cell);
    const Quad wind = {domain->wind[0], domain->wind[1], domain->wind[2], 0};
    Advection advection = {state,
                           next,
                           &domain->grid,
                           spares,
                           cells_per_speed,
                           wind * cells_per_speed,
                           .clampings = memory_allocate(region->count, sizeof *advection.clampings)};

    region_for_each_row(region, &domain->grid, domain->workers, trace_row, &advection);
    region_for_each_row(region, &domain->grid, domain->workers, advect_row, &advection);
    keep_amounts(&advection, domain, region);
    free(advection.clampings);
}
