/* Each value is fetched from where its gas has come from (J. Stam, "Stable Fluids"). That place is found by the
 * midpoint rule, and read by a cubic through 4 x 4 x 4 cells, which blurs far less than a straight line does. The
 * result is held between the eight nearest cells, so nothing overshoots however long the step is. */
#include "sim/gas/advection.h"

#include "base/quad.h"
#include "base/wide.h"

enum { CARRIED = GAS_FIELDS - GAS_FUEL };

/* A place in the grid: the cell at or before it on each axis, and how far past that. */
typedef struct {
    ptrdiff_t at;
    Quad fraction;
} Spot;

/* The grid's shape, in the form that the inner loops want. */
typedef struct {
    Quad last; /* places are held between -1 and this, which keeps reads within the border */
    ptrdiff_t up, deep;
} Reach;

static Reach reach_of(const Grid *grid)
{
    const float short_of_next = 0.002F;

    return (Reach){{(float)grid->size[0] - short_of_next, (float)grid->size[1] - short_of_next,
                    (float)grid->size[2] - short_of_next, 0},
                   grid->stride[1],
                   grid->stride[2]};
}

static inline Spot spot_at(Reach reach, Quad place)
{
    Quad from_border = quad_min(quad_max(place, quad_all(-1)), reach.last) + 1;
    WholeQuad whole = __builtin_convertvector(from_border, WholeQuad);

    return (Spot){whole[0] - 1 + (whole[1] - 1) * reach.up + (whole[2] - 1) * reach.deep,
                  from_border - __builtin_convertvector(whole, Quad)};
}

static inline Quad mix(Quad from, Quad to, float share)
{
    return from + (to - from) * share;
}

static inline float read_linear(const float *field, Reach reach, Spot spot)
{
    const float *near = field + spot.at;
    const float *far = near + reach.deep;
    Quad row = mix(mix(quad_load(near), quad_load(near + reach.up), spot.fraction[1]),
                   mix(quad_load(far), quad_load(far + reach.up), spot.fraction[1]), spot.fraction[2]);

    return row[0] + (row[1] - row[0]) * spot.fraction[0];
}

/* Lagrange's, for the cells at -1, 0, 1 and 2. */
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

/* Four cells along x, and their weights. Summing them and holding the sum in bounds are left to a loop of their own: as
 * one chain, the steps would keep the processor waiting. */
typedef struct {
    Quad terms, lows, highs; /* the bounds are the middle two of the last two */
} Reading;

static inline Reading read_cubic(const float *field, Reach reach, ptrdiff_t at, const Quad weights[3])
{
    const float *near = field + at - 1;
    const float *far = near + reach.deep;
    const Quad rows[4] = {quad_load(near), quad_load(near + reach.up), quad_load(far), quad_load(far + reach.up)};
    Quad row = weigh_rows(near, reach.up, weights[1]);

    if (reach.deep != 0)
        row = (weigh_rows(near - reach.deep, reach.up, weights[1]) * weights[2][0] + row * weights[2][1]) +
              (weigh_rows(far, reach.up, weights[1]) * weights[2][2] +
               weigh_rows(far + reach.deep, reach.up, weights[1]) * weights[2][3]);
    return (Reading){row * weights[0], quad_min(quad_min(rows[0], rows[1]), quad_min(rows[2], rows[3])),
                     quad_max(quad_max(rows[0], rows[1]), quad_max(rows[2], rows[3]))};
}

/* What holding a field in bounds has added to it, and how much of it lies above its lower bounds. */
typedef struct {
    float added[GAS_BLOCK], room[GAS_BLOCK];
} Clipping;

/* Reads a field at the spots of one block's row. `rooms` gets how far each value is above its lower bound. */
static inline void read_block(const float *field, Reach reach, const Spot *spots, Quad (*weights)[3],
                              float *restrict values, float *restrict rooms, Clipping *restrict clipping)
{
    Reading readings[GAS_BLOCK];

    for (int i = 0; i < GAS_BLOCK; i++)
        readings[i] = read_cubic(field, reach, spots[i].at, weights[i]);
    for (int i = 0; i < GAS_BLOCK; i++) {
        const Reading *reading = &readings[i];
        float sum = (reading->terms[0] + reading->terms[1]) + (reading->terms[2] + reading->terms[3]);
        float low = float_min(reading->lows[1], reading->lows[2]);

        values[i] = float_clamp(sum, low, float_max(reading->highs[1], reading->highs[2]));
        if (clipping != NULL) {
            rooms[i] = values[i] - low;
            clipping->added[i] += values[i] - sum;
            clipping->room[i] += rooms[i];
        }
    }
}

static inline void find_weights(const Spot *spots, Quad (*weights)[3])
{
    for (int i = 0; i < GAS_BLOCK; i++)
        for (int axis = 0; axis < 3; axis++)
            weights[i][axis] = cubic_weights(spots[i].fraction[axis]);
}

static inline void read_block_linear(const float *field, Reach reach, const Spot *spots, float *restrict values)
{
    for (int i = 0; i < GAS_BLOCK; i++)
        values[i] = read_linear(field, reach, spots[i]);
}

/* Half a cell along one axis: from a cell's low face to its centre. */
static const Quad HALVES[3] = {{0.5F, 0, 0, 0}, {0, 0.5F, 0, 0}, {0, 0, 0.5F, 0}};

static inline float read_velocity(const GasState *state, Reach reach, Quad place, int axis)
{
    return read_linear(state->fields[axis], reach, spot_at(reach, place + HALVES[axis]));
}

Vec3 gas_velocity_at(const GasState *state, const GasDomain *domain, Vec3 position)
{
    const double far = 2 * LIMIT_GAS_SIDE;
    Vec3 cells = gas_domain_place(domain, position);
    const Quad place = {(float)maths_clamp(cells.x, -far, far), (float)maths_clamp(cells.y, -far, far),
                        (float)maths_clamp(cells.z, -far, far), 0};
    Reach reach = reach_of(&domain->grid);
    float velocity[3];

    for (int axis = 0; axis < 3; axis++) {
        if (place[axis] > reach.last[axis])
            return vec3_load(domain->wind);
        velocity[axis] = read_velocity(state, reach, place, axis) + domain->wind[axis];
    }
    return vec3_load(velocity);
}

typedef struct {
    const GasState *state;
    GasState *next;
    const Grid *grid;

    /* First, the cells that the gas at each centre has moved along each axis, apart from with the wind. Then the rooms
     * of what it carries. */
    float *const *spares;
    float cells_per_speed;
    Quad blown;
    Clipping (*clippings)[CARRIED]; /* for each box */
    float taken_back[CARRIED];      /* as a share of each cell's room */
} Advection;

/* Where the wind alone would have brought the row's first cell from. */
static Quad upwind_of(const Advection *advection, Row row, float share)
{
    return (Quad){(float)row.x, (float)row.y, (float)row.z, 0} - advection->blown * share;
}

WIDE static void trace_row(const void *context, Row row)
{
    const Advection advection = *(const Advection *)context;
    const GasState state = *advection.state;
    const Reach reach = reach_of(advection.grid);
    const float *u = state.fields[0] + row.at;
    const float *v = state.fields[1] + row.at;
    const float *w = state.fields[2] + row.at;
    Quad start = upwind_of(&advection, row, 0.5F);

    for (int i = 0; i < row.count; i++) {
        const Quad twice = {u[i] + u[i + 1], v[i] + v[i + reach.up], w[i] + w[i + reach.deep], 0};
        Quad midpoint = start + (Quad){(float)i, 0, 0, 0} - twice * (advection.cells_per_speed / 4);

        for (int axis = 0; axis < 3; axis++)
            advection.spares[axis][row.at + i] =
                read_velocity(&state, reach, midpoint, axis) * advection.cells_per_speed;
    }
}

/* Where the gas has come from that is now halfway between each cell's centre and that of the cell `back` before it. */
static inline void find_spots(const Advection *advection, Row row, ptrdiff_t back, Spot *restrict spots)
{
    const Reach reach = reach_of(advection->grid);
    const float *x = advection->spares[0] + row.at;
    const float *y = advection->spares[1] + row.at;
    const float *z = advection->spares[2] + row.at;
    Quad start = upwind_of(advection, row, 1);

    for (int i = 0; i < row.count; i++)
        spots[i] = spot_at(reach, start + (Quad){(float)i - (x[i] + x[i - back]) / 2, -(y[i] + y[i - back]) / 2,
                                                 -(z[i] + z[i - back]) / 2, 0});
}

/* Whether the cubic would find anything to see or burn at these spots, going by a sample of the rows that it reads. */
static inline bool finds_matter(const GasState *state, Reach reach, const Spot *spots)
{
    const ptrdiff_t up = reach.up;
    const ptrdiff_t deep = reach.deep;
    const ptrdiff_t rows[] = {0, up + deep, -up, 2 * up + deep, up - deep, 2 * deep};
    const ptrdiff_t starts[] = {spots[0].at - 1, spots[GAS_BLOCK / 2].at - 1, spots[GAS_BLOCK - 1].at - 1};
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

/* Clear air has no detail to keep, so there a straight line will do. */
WIDE static void advect_row(const void *context, Row row)
{
    const Advection *advection = context;
    const Reach reach = reach_of(advection->grid);
    float *const *fields = advection->state->fields;
    float *const *next = advection->next->fields;
    Spot spots[LIMIT_GAS_SIDE];
    bool is_detailed[LIMIT_GAS_SIDE / GAS_BLOCK];
    Quad weights[GAS_BLOCK][3];

    find_spots(advection, row, 0, spots);
    for (int start = 0; start < row.count; start += GAS_BLOCK) {
        bool has_matter = is_detailed[start / GAS_BLOCK] = finds_matter(advection->state, reach, spots + start);

        if (has_matter)
            find_weights(spots + start, weights);
        for (int field = GAS_FUEL; field < GAS_FIELDS; field++) {
            float *rooms = advection->spares[field] + row.at + start;

            if (has_matter) {
                read_block(fields[field], reach, spots + start, weights, next[field] + row.at + start, rooms,
                           &advection->clippings[row.box][field - GAS_FUEL]);
            } else {
                read_block_linear(fields[field], reach, spots + start, next[field] + row.at + start);
                memset(rooms, 0, GAS_BLOCK * sizeof *rooms);
            }
        }
    }
    for (int axis = 0; axis < advection->grid->axes; axis++) {
        find_spots(advection, row, advection->grid->stride[axis], spots);
        for (int start = 0; start < row.count; start += GAS_BLOCK) {
            if (is_detailed[start / GAS_BLOCK]) {
                find_weights(spots + start, weights);
                read_block(fields[axis], reach, spots + start, weights, next[axis] + row.at + start, NULL, NULL);
            } else {
                read_block_linear(fields[axis], reach, spots + start, next[axis] + row.at + start);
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
        const float *rooms = advection->spares[field] + row.at;
        float *restrict values = advection->next->fields[field] + row.at;
        float share = advection->taken_back[field - GAS_FUEL];

        for (int i = 0; i < row.count; i++)
            values[i] -= share * rooms[i];
    }
}

/* A cubic keeps the amount of what it carries, but cutting off its undershoots round a puff adds to that at every step.
 * So as much is taken back from the edges, which are the cells with room. */
static void keep_amounts(Advection *advection, const GasDomain *domain, const Boxes *region)
{
    for (int carried = 0; carried < CARRIED; carried++) {
        double added = 0;
        double room = 0;

        for (size_t box = 0; box < region->count; box++) {
            for (int i = 0; i < GAS_BLOCK; i++) {
                added += advection->clippings[box][carried].added[i];
                room += advection->clippings[box][carried].room[i];
            }
        }
        advection->taken_back[carried] = room > 0 ? (float)maths_clamp(added / room, 0, 1) : 0;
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
                           .clippings = memory_allocate(region->count, sizeof *advection.clippings)};

    region_for_each_row(region, &domain->grid, domain->workers, trace_row, &advection);
    region_for_each_row(region, &domain->grid, domain->workers, advect_row, &advection);
    keep_amounts(&advection, domain, region);
    free(advection.clippings);
}
