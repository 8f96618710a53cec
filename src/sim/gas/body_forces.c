#include "sim/gas/stages.h"

#include "base/quad.h"
#include "base/wide.h"
#include "sim/draws.h"

#include <string.h>

enum { WAVES_PER_OCTAVE = 4 };

#define NEGLIGIBLE 1e-6F /* less is dropped, before it decays into subnormal numbers, which are slow */

/* Burning and cooling. */

typedef struct {
    GasState *state;
    float *expansion;
    float burnt, heat_kept, smoke_kept; /* shares, in this step */
    float soot, eroded, expansion_per_fuel;
} Burning;

WIDE static void burn_row(const void *context, Row row)
{
    const Burning burning = *(const Burning *)context;
    float *restrict fuel = burning.state->fields[GAS_FUEL] + row.at;
    float *restrict heat = burning.state->fields[GAS_HEAT] + row.at;
    float *restrict smoke = burning.state->fields[GAS_SMOKE] + row.at;
    float *restrict expansion = burning.expansion + row.at;

    for (int i = 0; i < row.count; i++) {
        float burnt = fuel[i] * burning.burnt;
        float hot = heat[i] + burnt;
        float smoky = (smoke[i] + burnt * burning.soot) * burning.smoke_kept - burning.eroded;

        /* The exact solution of d heat / dt = -cooling x (heat + heat^2) / 2. */
        hot = hot * burning.heat_kept / (1 + hot * (1 - burning.heat_kept));
        fuel[i] = fuel[i] > NEGLIGIBLE ? fuel[i] - burnt : 0;
        heat[i] = hot > NEGLIGIBLE ? hot : 0;
        smoke[i] = smoky > NEGLIGIBLE ? smoky : 0;
        expansion[i] = burnt * burning.expansion_per_fuel;
    }
}

void gas_burn(GasState *state, const GasDomain *domain, const Boxes *region, double seconds, float *expansion)
{
    const Gas *gas = domain->gas;
    const Burning burning = {.state = state,
                             .expansion = expansion,
                             .burnt = (float)(1 - maths_exp(-gas->burning * seconds)),
                             .heat_kept = (float)maths_exp(-gas->cooling * seconds / 2),
                             .smoke_kept = (float)maths_exp(-gas->dissipation * seconds),
                             .soot = (float)gas->soot,
                             .eroded = (float)(gas->erosion * seconds),
                             .expansion_per_fuel = (float)(gas->expansion * domain->cell / seconds)};

    region_for_each_row(region, &domain->grid, domain->workers, burn_row, &burning);
}

/* Buoyancy, drag and turbulence. */

/* Each wave runs across the axis that it pushes along. One that the grid is too coarse for is left out. */
Turbulence turbulence_make(Arena *arena, const GasDomain *domain, const Timeline *timeline, uint64_t key)
{
    const Grid *grid = &domain->grid;
    Turbulence turbulence = {0};

    for (int axis = 0; axis < grid->axes; axis++) {
        for (int i = 0; i < TURBULENCE_WAVES; i++) {
            uint64_t own = random_bits(key, (uint64_t)axis * TURBULENCE_WAVES + (uint64_t)i);
            int octave = i / WAVES_PER_OCTAVE;
            Vec3 any = direction_anywhere(grid->axes == 2, random_unit(own, 0), random_unit(own, 1));
            Vec3 heading = vec3_unit(vec3_along(any, vec3_unit_axis(axis), -0.5 * vec3_component(any, axis)));
            double turns_per_unit = ldexp(0.7 + 0.6 * random_unit(own, 2), octave) / (2 * domain->gas->eddy_size);
            double frequency = random_signed(own, 3) * (1.5 + octave);
            GasWave *wave = &turbulence.waves[axis][i];

            wave->turns_per_cell = vec3_scale(heading, turns_per_unit * domain->cell);
            wave->phase = random_unit(own, 4) + turns_per_unit * vec3_dot(heading, domain->origin);
            wave->frequency = timeline_fit_frequency(timeline, frequency);
            double amplitude = maths_clamp(4 - 10 * turns_per_unit * domain->cell, 0, 1) / sqrt(TURBULENCE_WAVES / 2.0);
            wave->sines = arena_allocate(arena, (size_t)grid->size[0], sizeof(float));
            wave->cosines = arena_allocate(arena, (size_t)grid->size[0], sizeof(float));
            for (int x = 0; x < grid->size[0]; x++) {
                Angle angle = maths_angle(wave->turns_per_cell.x * x);

                wave->sines[x] = (float)(amplitude * angle.sine);
                wave->cosines[x] = (float)(amplitude * angle.cosine);
            }
        }
    }
    return turbulence;
}

typedef struct {
    GasState *state;
    const Grid *grid;
    const Turbulence *turbulence;
    float kept, lift, stir;
    double phases[3][TURBULENCE_WAVES];
} BodyForces;

static inline void sum_waves(const BodyForces *forces, int axis, Row row, float *restrict sums)
{
    const GasWave *waves = forces->turbulence->waves[axis];
    float sines[2 * TURBULENCE_WAVES]; /* of the rest of each phase, and then its cosines */

    for (int k = 0; k < TURBULENCE_WAVES; k++) {
        sines[k] =
            (float)(forces->phases[axis][k] + waves[k].turns_per_cell.y * row.y + waves[k].turns_per_cell.z * row.z);
        sines[TURBULENCE_WAVES + k] = sines[k] + 0.25F;
    }
    for (int k = 0; k < 2 * TURBULENCE_WAVES; k++)
        sines[k] = maths_fast_sine(sines[k]);
    for (int start = 0; start < row.count; start += 4) {
        Quad sum = {0};

        for (int k = 0; k < TURBULENCE_WAVES; k++)
            sum += quad_load(waves[k].sines + row.x + start) * sines[TURBULENCE_WAVES + k] +
                   quad_load(waves[k].cosines + row.x + start) * sines[k];
        memcpy(sums + start, &sum, sizeof sum);
    }
}

WIDE static void apply_forces_row(const void *context, Row row)
{
    const float stirred_smoke = 0.3F; /* the most that smoke alone is stirred, where hot gas gets 1 */
    const BodyForces *forces = context;
    const float kept = forces->kept;
    const float stir = forces->stir;
    const float *heat = forces->state->fields[GAS_HEAT] + row.at;
    const float *smoke = forces->state->fields[GAS_SMOKE] + row.at;
    float weights[LIMIT_GAS_SIDE];
    float noise[LIMIT_GAS_SIDE];
    int is_stirred = 0;

    for (int i = 0; i < row.count; i++) {
        weights[i] = stir * float_clamp(2 * heat[i] + float_min(4 * smoke[i], stirred_smoke) - FAINTEST_HEAT, 0, 1);
        is_stirred |= weights[i] > 0;
    }
    for (int axis = 0; axis < forces->grid->axes; axis++) {
        float *restrict flow = forces->state->fields[axis] + row.at;
        const float *below = heat - forces->grid->stride[1];
        float lift = axis == 1 ? forces->lift / 2 : 0;

        for (int i = 0; i < row.count; i++)
            flow[i] = flow[i] * kept + lift * (heat[i] + below[i]);
        if (!is_stirred)
            continue;
        sum_waves(forces, axis, row, noise);
        for (int i = 0; i < row.count; i++)
            flow[i] += weights[i] * noise[i];
    }
}

void gas_apply_forces(GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                      const Turbulence *turbulence, double clock)
{
    const Gas *gas = domain->gas;
    BodyForces forces = {state,
                         &domain->grid,
                         turbulence,
                         .kept = (float)maths_exp(-gas->drag * seconds),
                         .lift = (float)(gas->buoyancy * seconds),
                         .stir = (float)(gas->turbulence * seconds)};

    for (int axis = 0; axis < 3; axis++)
        for (int k = 0; k < TURBULENCE_WAVES; k++)
            forces.phases[axis][k] =
                maths_fraction(turbulence->waves[axis][k].phase + turbulence->waves[axis][k].frequency * clock);
    region_for_each_row(region, &domain->grid, domain->workers, apply_forces_row, &forces);
}

/* Vorticity confinement. */

typedef struct {
    GasState *state;
    const Grid *grid;
    float *const *curl; /* x, y and z, then its length; each as the change of velocity across one cell */
    float *const *force;
    float strength;
} Confinement;

WIDE static void curl_row(const void *context, Row row)
{
    const Confinement *confinement = context;
    const ptrdiff_t *stride = confinement->grid->stride;
    float *restrict length = confinement->curl[3] + row.at;

    memset(length, 0, (size_t)row.count * sizeof *length);
    for (int axis = 0; axis < 3; axis++) {
        const float *first = confinement->state->fields[(axis + 1) % 3] + row.at;
        const float *second = confinement->state->fields[(axis + 2) % 3] + row.at;
        ptrdiff_t a = stride[(axis + 1) % 3];
        ptrdiff_t b = stride[(axis + 2) % 3];
        float *restrict curl = confinement->curl[axis] + row.at;

        for (int i = 0; i < row.count; i++)
            curl[i] = ((second[i + a] + second[i + a + b]) - (second[i - a] + second[i - a + b]) -
                       (first[i + b] + first[i + b + a]) + (first[i - b] + first[i - b + a])) /
                      4;
        for (int i = 0; i < row.count; i++)
            length[i] += curl[i] * curl[i];
    }
    for (int i = 0; i < row.count; i++)
        length[i] = sqrtf(length[i]);
}

/* The force goes round the middle of each eddy, the way that it turns. Only visible gas gets it, since the edge of the
 * blocks in use would pass for an eddy too. */
WIDE static void confine_row(const void *context, Row row)
{
    const Confinement *confinement = context;
    const ptrdiff_t *stride = confinement->grid->stride;
    const float *length = confinement->curl[3] + row.at;
    const float *heat = confinement->state->fields[GAS_HEAT] + row.at;
    const float *smoke = confinement->state->fields[GAS_SMOKE] + row.at;
    float strength = confinement->strength;
    float inward[3][LIMIT_GAS_SIDE];

    for (int i = 0; i < row.count; i++) {
        float x = length[i + 1] - length[i - 1];
        float y = length[i + stride[1]] - length[i - stride[1]];
        float z = length[i + stride[2]] - length[i - stride[2]];
        float scale = strength * float_min(20 * (heat[i] + smoke[i]), 1) /
                      (sqrtf(x * x + y * y + z * z) + 0.1F * length[i] + NEGLIGIBLE);

        inward[0][i] = x * scale;
        inward[1][i] = y * scale;
        inward[2][i] = z * scale;
    }
    for (int axis = 0; axis < 3; axis++) {
        int a = (axis + 1) % 3;
        int b = (axis + 2) % 3;
        const float *curl_a = confinement->curl[a] + row.at;
        const float *curl_b = confinement->curl[b] + row.at;
        float *restrict force = confinement->force[axis] + row.at;

        for (int i = 0; i < row.count; i++)
            force[i] = inward[a][i] * curl_b[i] - inward[b][i] * curl_a[i];
    }
}

WIDE static void add_force_row(const void *context, Row row)
{
    const Confinement *confinement = context;

    for (int axis = 0; axis < confinement->grid->axes; axis++) {
        const float *force = confinement->force[axis] + row.at;
        const float *before = force - confinement->grid->stride[axis];
        float *restrict flow = confinement->state->fields[axis] + row.at;

        for (int i = 0; i < row.count; i++)
            flow[i] += (force[i] + before[i]) / 2;
    }
}

void gas_confine_vorticity(GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                           float *const spares[7])
{
    const Confinement confinement = {state, &domain->grid, spares, spares + 4, (float)(domain->gas->swirl * seconds)};

    region_for_each_row(region, &domain->grid, domain->workers, curl_row, &confinement);
    region_for_each_row(region, &domain->grid, domain->workers, confine_row, &confinement);
    region_for_each_row(region, &domain->grid, domain->workers, add_force_row, &confinement);
}
