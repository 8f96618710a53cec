#include "sim/gas/state.h"

#include "base/wide.h"

#include <string.h>

/* The domain. */

static GasWalls find_walls(const Scene *scene, Arena *arena)
{
    GasWalls walls = {0};

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        FOR_EACH (const Collider, collider, &emitter->colliders) {
            Collider *bare = arena_allocate(arena, 1, sizeof *bare);

            *bare = *collider;
            bare->margin = 0;

            Surfaces surfaces =
                collider_blocks_gas(emitter, collider) ? surfaces_of_collider(arena, bare) : (Surfaces){0};
            FOR_EACH (const Surface, surface, &surfaces)
                ARRAY_PUSH(&walls, *surface);
        }
    }
    arena_adopt(arena, walls.items);
    return walls;
}

/* A box that is thinner than a cell could fall between their centres, so it counts as that thick. */
static bool is_in_wall(const GasDomain *domain, Vec3 position)
{
    double least = 0.501 * domain->cell;
    Vec3 normal;

    FOR_EACH (const Surface, wall, &domain->walls) {
        Surface thick = *wall;

        thick.half_size = (Vec3){maths_max(thick.half_size.x, least), maths_max(thick.half_size.y, least),
                                 maths_max(thick.half_size.z, least)};
        if (surface_distance(&thick, position, &normal) < 0)
            return true;
    }
    return false;
}

static bool is_in_border(const Grid *grid, int x, int y, int z)
{
    return x < 0 || y < 0 || z < 0 || x == grid->size[0] || y == grid->size[1] || z == grid->size[2];
}

/* Marks the solid cells. All air starts as sealed, and a flood fill from the border then clears what it reaches. */
static void fill_cells(GasDomain *domain)
{
    const Grid *grid = &domain->grid;
    int z_border = grid->axes == 3;
    ARRAY(int32_t) open = {0};

    for (int z = -z_border; z < grid->size[2] + z_border; z++) {
        for (int y = -1; y <= grid->size[1]; y++) {
            for (int x = -1; x <= grid->size[0]; x++) {
                ptrdiff_t at = grid_index(grid, x, y, z);

                if (is_in_wall(domain, vec3_along(domain->origin, (Vec3){x, y, z}, domain->cell)))
                    domain->kinds[at] = CELL_SOLID;
                else if (!is_in_border(grid, x, y, z))
                    domain->kinds[at] = CELL_SEALED;
                else
                    ARRAY_PUSH(&open, (int32_t)at);
            }
        }
    }
    while (open.count > 0) {
        ptrdiff_t at = open.items[--open.count];

        for (int side = 0; side < 2 * grid->axes; side++) {
            ptrdiff_t next = at + (side % 2 == 0 ? -1 : 1) * grid->stride[side / 2];

            if (domain->kinds[next] == CELL_SEALED) {
                domain->kinds[next] = 0;
                ARRAY_PUSH(&open, (int32_t)next);
            }
        }
    }
    free(open.items);
}

/* Whether walls cover a side of the box, judged by five places just outside it: its middle, and towards each corner. */
static bool covers_side(const GasDomain *domain, int axis, int sign)
{
    const Gas *gas = domain->gas;
    Vec3 middle =
        vec3_along(gas->center, vec3_unit_axis(axis), sign * (vec3_component(gas->size, axis) + domain->cell) / 2);
    Vec3 first = vec3_multiply(vec3_unit_axis((axis + 1) % 3), gas->size);
    Vec3 second = vec3_multiply(vec3_unit_axis((axis + 2) % 3), gas->size);
    bool covers = is_in_wall(domain, middle);

    for (int corner = 0; corner < 4; corner++)
        covers = covers && is_in_wall(domain, vec3_along(vec3_along(middle, first, corner % 2 == 0 ? -0.4 : 0.4),
                                                         second, corner < 2 ? -0.4 : 0.4));
    return covers;
}

/* A fire that stands on the bottom of the box would lose its base if that side faded. */
static bool has_source_at_side(const Scene *scene, int axis, int sign)
{
    const double near = 0.08; /* of the longest side */
    const Gas *gas = &scene->gas;

    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        double outward = sign * vec3_component(vec3_subtract(curve_vector(&emitter->position, 0), gas->center), axis);
        double half = vec3_component(gas->size, axis) / 2;

        if (emitter->feeds.enabled && curve_is_constant(&emitter->position) && !scene_feeds_emitter(scene, emitter) &&
            fabs(half - outward) < maths_min(near * gas_longest_side(gas), half / 2))
            return true;
    }
    return false;
}

GasDomain gas_domain_make(const Scene *scene, Workers *workers)
{
    const Gas *gas = &scene->gas;
    const int size[3] = {gas_cells_along(gas, 0), gas_cells_along(gas, 1), gas_cells_along(gas, 2)};
    GasDomain domain = {
        .gas = gas, .grid = grid_make(size, gas_is_flat(gas) ? 2 : 3), .cell = gas_cell_size(gas), .workers = workers};

    domain.walls = find_walls(scene, &domain.arena);
    domain.origin = vec3_along(gas->center, (Vec3){size[0] - 1, size[1] - 1, size[2] - 1}, -domain.cell / 2);
    domain.kinds = (uint8_t *)memory_allocate(domain.grid.length, 1) + domain.grid.first;
    if (domain.walls.count > 0)
        fill_cells(&domain);
    for (int axis = 0; axis < domain.grid.axes; axis++) {
        domain.wind[axis] = (float)vec3_component(gas->wind, axis);
        domain.is_unfaded[axis][0] = covers_side(&domain, axis, -1) || has_source_at_side(scene, axis, -1);
        domain.is_unfaded[axis][1] = covers_side(&domain, axis, 1) || has_source_at_side(scene, axis, 1);
    }
    return domain;
}

void gas_domain_free(GasDomain *domain)
{
    free(domain->kinds - domain->grid.first);
    arena_free(&domain->arena);
    *domain = (GasDomain){0};
}

/* A state. */

GasState gas_state_make(const GasDomain *domain)
{
    GasState state = {.in_use = blocks_make(&domain->grid), .occupied = blocks_make(&domain->grid)};

    for (int field = 0; field < GAS_FIELDS; field++)
        state.fields[field] = grid_field_create(&domain->grid);
    return state;
}

void gas_state_free(GasState *state, const GasDomain *domain)
{
    for (int field = 0; field < GAS_FIELDS; field++)
        grid_field_destroy(&domain->grid, state->fields[field]);
    free(state->in_use.flags);
    free(state->occupied.flags);
    *state = (GasState){0};
}

typedef struct {
    GasState *state;
    const GasState *other;
    float shares[2];
} StatePair;

static void for_each_row(const GasDomain *domain, const Blocks *blocks, const Blocks *left_out, RowTask *task,
                         const void *context)
{
    Boxes region = {0};

    blocks_find_region(blocks, left_out, &domain->grid, &region);
    region_for_each_row(&region, &domain->grid, domain->workers, task, context);
    free(region.items);
}

static void clear_row(const void *context, Row row)
{
    const GasState *state = context;

    for (int field = 0; field < GAS_FIELDS; field++)
        memset(state->fields[field] + row.at, 0, (size_t)row.count * sizeof(float));
}

void gas_state_use(GasState *state, const GasDomain *domain, const Blocks *in_use)
{
    for_each_row(domain, &state->in_use, in_use, clear_row, state);
    blocks_copy(&state->in_use, in_use);
}

static void copy_row(const void *context, Row row)
{
    const StatePair *pair = context;

    for (int field = 0; field < GAS_FIELDS; field++)
        memcpy(pair->state->fields[field] + row.at, pair->other->fields[field] + row.at,
               (size_t)row.count * sizeof(float));
}

void gas_state_copy(GasState *copy, const GasDomain *domain, const GasState *state)
{
    if (copy->in_use.flags == NULL)
        *copy = gas_state_make(domain);
    gas_state_use(copy, domain, &state->in_use);
    for_each_row(domain, &state->in_use, NULL, copy_row, &(StatePair){.state = copy, .other = state});
    blocks_copy(&copy->occupied, &state->occupied);
    copy->top_speed = state->top_speed;
}

WIDE static void blend_row(const void *context, Row row)
{
    const StatePair *pair = context;

    for (int field = 0; field < GAS_FIELDS; field++) {
        float *restrict values = pair->state->fields[field] + row.at;
        const float *others = pair->other->fields[field] + row.at;
        float share = pair->shares[field >= GAS_FUEL];

        for (int i = 0; i < row.count; i++)
            values[i] += (others[i] - values[i]) * share;
    }
}

void gas_state_blend(GasState *state, const GasDomain *domain, const GasState *other, float flow_share,
                     float matter_share)
{
    blocks_add(&state->in_use, &other->in_use);
    blocks_add(&state->occupied, &other->occupied);
    state->top_speed = float_max(state->top_speed, other->top_speed);
    for_each_row(domain, &state->in_use, NULL, blend_row, &(StatePair){state, other, {flow_share, matter_share}});
}

typedef struct {
    GasState *state;
    float strong_current;
    float *top_speeds; /* for each box */
} Survey;

WIDE static void survey_row(const void *context, Row row)
{
    const Survey *survey = context;
    float *const *fields = survey->state->fields;
    float tops[GAS_BLOCK] = {0};

    for (int start = 0; start < row.count; start += GAS_BLOCK) {
        int is_occupied = 0;

        for (int i = 0; i < GAS_BLOCK; i++) {
            ptrdiff_t at = row.at + start + i;
            float speed = float_max(fabsf(fields[0][at]), float_max(fabsf(fields[1][at]), fabsf(fields[2][at])));
            float sum = fields[0][at] + fields[1][at] + fields[2][at];

            tops[i] = float_max(tops[i], fabsf(sum) < HUGE_VALF ? speed : HUGE_VALF);
            is_occupied |= (fields[GAS_SMOKE][at] > FAINTEST_SMOKE) | (fields[GAS_FUEL][at] > FAINTEST_SMOKE) |
                           (fields[GAS_HEAT][at] > FAINTEST_HEAT) | (speed > survey->strong_current);
        }
        *blocks_flag(&survey->state->occupied, row.x + start, row.y, row.z) |= is_occupied != 0;
    }
    for (int i = 0; i < GAS_BLOCK; i++)
        survey->top_speeds[row.box] = float_max(survey->top_speeds[row.box], tops[i]);
}

void gas_state_survey(GasState *state, const GasDomain *domain, const Boxes *region)
{
    const double strong_current = 0.25; /* boxes a second */
    const Survey survey = {state, (float)(strong_current * gas_longest_side(domain->gas)),
                           memory_allocate(region->count, sizeof(float))};

    memset(state->occupied.flags, 0, blocks_count(&state->occupied) * sizeof(bool));
    region_for_each_row(region, &domain->grid, domain->workers, survey_row, &survey);
    state->top_speed = 0;
    for (size_t i = 0; i < region->count; i++)
        state->top_speed = float_max(state->top_speed, survey.top_speeds[i]);
    free(survey.top_speeds);
}

/* Sampling a state into a volume. */

static bool is_seen(const GasState *state, ptrdiff_t at)
{
    return state->fields[GAS_SMOKE][at] > FAINTEST_SMOKE || state->fields[GAS_HEAT][at] > FAINTEST_HEAT;
}

static void widen(Box *box, const int low[3], const int high[3])
{
    for (int axis = 0; axis < 3; axis++) {
        box->low[axis] = low[axis] < box->low[axis] ? low[axis] : box->low[axis];
        box->high[axis] = high[axis] > box->high[axis] ? high[axis] : box->high[axis];
    }
}

typedef struct {
    const GasState *state;
    Box *seen; /* for each box of the region */
} Bounding;

static void bound_row(const void *context, Row row)
{
    const Bounding *bounding = context;
    int first = 0;
    int end = row.count;

    while (first < end && !is_seen(bounding->state, row.at + first))
        first++;
    while (first < end && !is_seen(bounding->state, row.at + end - 1))
        end--;
    if (first < end)
        widen(&bounding->seen[row.box], (const int[]){row.x + first, row.y, row.z},
              (const int[]){row.x + end, row.y + 1, row.z + 1});
}

/* The box round all visible gas. If there is none, its `low` is above its `high`. */
static Box seen_box(const GasState *state, const GasDomain *domain)
{
    Box all = {{LIMIT_GAS_SIDE, LIMIT_GAS_SIDE, LIMIT_GAS_SIDE}, {0}};
    Boxes region = {0};

    blocks_find_region(&state->occupied, NULL, &domain->grid, &region);

    Box *seen = memory_allocate(region.count, sizeof *seen);
    for (size_t i = 0; i < region.count; i++)
        seen[i] = all;
    region_for_each_row(&region, &domain->grid, domain->workers, bound_row, &(Bounding){state, seen});
    for (size_t i = 0; i < region.count; i++)
        widen(&all, seen[i].low, seen[i].high);
    free(seen);
    free(region.items);
    return all;
}

typedef struct {
    const GasState *state;
    const GasDomain *domain;
    Volume *volume;
    Box box;
} Sampling;

WIDE static void sample_row(const void *context, Row row)
{
    const Sampling *sampling = context;
    const GasState *state = sampling->state;
    Volume *volume = sampling->volume;
    size_t first = volume_index(volume, 0, row.y - sampling->box.low[1], row.z - sampling->box.low[2]);

    memcpy(volume->smoke + first, state->fields[GAS_SMOKE] + row.at, (size_t)row.count * sizeof(float));
    memcpy(volume->heat + first, state->fields[GAS_HEAT] + row.at, (size_t)row.count * sizeof(float));
    for (int axis = 0; axis < 3; axis++) {
        const float *low = state->fields[axis] + row.at;
        const float *high = low + sampling->domain->grid.stride[axis];
        float *restrict centred = volume->velocity[axis] + first;
        float wind = sampling->domain->wind[axis];

        for (int i = 0; i < row.count; i++)
            centred[i] = (low[i] + high[i]) / 2 + wind;
    }
}

void gas_state_sample(const GasState *state, const GasDomain *domain, Volume *volume)
{
    Box box = seen_box(state, domain);
    int size[3] = {0};

    for (int axis = 0; box.high[0] > 0 && axis < 3; axis++)
        size[axis] = box.high[axis] - box.low[axis];
    volume_resize(volume, size);
    volume->cell = domain->cell;
    volume->origin = vec3_along(domain->origin, (Vec3){box.low[0], box.low[1], box.low[2]}, domain->cell);
    memcpy(volume->is_unfaded, domain->is_unfaded, sizeof volume->is_unfaded);
    if (size[0] > 0)
        region_for_each_row(&(Boxes){&box, 1, 1}, &domain->grid, domain->workers, sample_row,
                            &(Sampling){state, domain, volume, box});
}
