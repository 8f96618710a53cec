#include "sim/gas/state.h"

#include "base/wide.h"

#include <string.h>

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
} Pair;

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
    const Pair *pair = context;

    for (int field = 0; field < GAS_FIELDS; field++)
        memcpy(pair->state->fields[field] + row.at, pair->other->fields[field] + row.at,
               (size_t)row.count * sizeof(float));
}

void gas_state_copy(GasState *copy, const GasDomain *domain, const GasState *state)
{
    if (copy->in_use.flags == NULL)
        *copy = gas_state_make(domain);
    gas_state_use(copy, domain, &state->in_use);
    for_each_row(domain, &state->in_use, NULL, copy_row, &(Pair){.state = copy, .other = state});
    blocks_copy(&copy->occupied, &state->occupied);
    copy->top_speed = state->top_speed;
}

WIDE static void blend_row(const void *context, Row row)
{
    const Pair *pair = context;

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
    for_each_row(domain, &state->in_use, NULL, blend_row, &(Pair){state, other, {flow_share, matter_share}});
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

/* Round all that can be seen. It is inside out if nothing can. */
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
