#include "sim/motion/flows.h"

#include "base/random.h"
#include "sim/birth/shapes.h"

#include <string.h>

enum { WAVES_PER_OCTAVE = 10 };

/* Three waves an axis, at frequencies that never line up. Their heights sum to 1. */
void wind_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key)
{
    static const struct {
        double pace, height;
    } layers[] = {{1, 0.5}, {0.37, 0.3}, {2.3, 0.2}};
    Wave *waves = arena_allocate(arena, 3 * COUNT_OF(layers), sizeof *waves);

    plan->waves.items = waves;
    for (int axis = 0; axis < (plan->emitter->planar ? 2 : 3); axis++) {
        double gust = vec3_component(plan->force->gust, axis);

        for (size_t i = 0; gust > 0 && i < COUNT_OF(layers); i++) {
            Wave *wave = &waves[plan->waves.count++];

            wave->velocity[axis] = (float)(gust * layers[i].height);
            wave->phase = random_unit(random_bits(key, (uint64_t)axis), i);
            wave->frequency = timeline_fit_frequency(timeline, plan->force->frequency * layers[i].pace);
        }
    }
}

/* The noise is the curl of a potential made of plane waves, each at right angles to its own direction. Such a sum has
 * no divergence, no grain along the axes, and can be made to repeat in time. */
static Wave curl_wave(const ForcePlan *plan, uint64_t key, int index, double width, double speed)
{
    bool planar = plan->emitter->planar;
    double stratum = (index + random_unit(key, 0)) / WAVES_PER_OCTAVE;
    Vec3 heading = planar ? direction_anywhere(true, stratum / 2, 0)
                          : direction_anywhere(false, index * 0.381966 + random_unit(key, 1) / 8, stratum / 2);
    Basis across = basis_around(heading);
    Vec3 lean = planar ? (Vec3){0, 0, 1} : basis_apply(&across, direction_anywhere(true, random_unit(key, 2), 0));
    double turns_per_unit = (0.7 + 0.6 * random_unit(key, 3)) / (2 * width);
    Wave wave = {.phase = random_unit(key, 4), .frequency = (index % 2 == 0 ? 1 : -1) * (0.5 + random_unit(key, 5))};

    vec3_store(wave.wave_vector, vec3_scale(heading, turns_per_unit));
    vec3_store(wave.potential, vec3_scale(lean, speed / (TAU * turns_per_unit)));
    vec3_store(wave.velocity, vec3_scale(vec3_cross(heading, lean), speed));
    return wave;
}

void curl_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key)
{
    const double speed_per_octave = 0.65;
    const Force *force = plan->force;
    Wave *waves = arena_allocate(arena, (size_t)force->octaves * WAVES_PER_OCTAVE, sizeof *waves);
    double mean_square = 0;

    for (int octave = 0; octave < force->octaves; octave++)
        mean_square += WAVES_PER_OCTAVE * maths_power(speed_per_octave, 2 * octave) / 2;

    plan->waves.items = waves;
    for (int octave = 0; octave < force->octaves; octave++) {
        double speed = maths_power(speed_per_octave, octave) / sqrt(mean_square);

        for (int i = 0; i < WAVES_PER_OCTAVE; i++) {
            Wave wave = curl_wave(plan, random_bits(key, plan->waves.count), i, ldexp(force->scale, -octave), speed);

            wave.frequency = timeline_fit_frequency(timeline, wave.frequency * force->frequency);
            waves[plan->waves.count++] = wave;
        }
    }
}

/* Adds each wave's `velocity` times its cosine; or with `is_potential`, its `potential` times its sine. */
static void sum_waves(const ForcePlan *plan, double clock, const Lanes *restrict positions,
                      const float *restrict offsets, size_t count, bool is_potential, Lanes *restrict sum)
{
    const float(*position)[BLOCK_SIZE] = positions->axis;
    float shift = is_potential ? 0 : 0.25F;

    memset(sum, 0, sizeof *sum);
    for (size_t w = 0; w < plan->waves.count; w++) {
        const Wave wave = plan->waves.items[w];
        const float *heights = is_potential ? wave.potential : wave.velocity;
        const float height[3] = {heights[0], heights[1], heights[2]};
        float phase = (float)maths_fraction(wave.phase + wave.frequency * clock);
        float frequency = (float)wave.frequency;

        for (size_t i = 0; i < count; i++) {
            float turns = wave.wave_vector[0] * position[0][i] + wave.wave_vector[1] * position[1][i] +
                          wave.wave_vector[2] * position[2][i] + (phase + frequency * offsets[i]);
            float sine = maths_fast_sine(turns + shift);

            for (int axis = 0; axis < 3; axis++)
                sum->axis[axis][i] += height[axis] * sine;
        }
    }
}

static void sum_velocities(const ForcePlan *plan, const Probe *probe, Lanes *restrict sum)
{
    float offsets[BLOCK_SIZE] = {0};

    for (size_t i = 0; i < probe->block->count; i++)
        offsets[i] = probe_offset(probe, i);
    sum_waves(plan, probe->block->step_clock, probe->position, offsets, probe->block->count, false, sum);
}

WIDE void wind_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out)
{
    sum_velocities(plan, probe, out);
    for (int axis = 0; axis < 3; axis++) {
        float steady = (float)vec3_component(plan->force->velocity, axis);

        for (size_t i = 0; i < probe->block->count; i++)
            out->axis[axis][i] = strength[i] * (steady + out->axis[axis][i]);
    }
}

static bool is_obstacle(const Collider *collider)
{
    return collider->type == COLLIDER_SPHERE && !collider->inside;
}

/* Below 0 where a sphere turns the flow, which is out to twice its radius. */
static double clearance(Vec3 center, double radius, Vec3 position)
{
    Vec3 offset = vec3_subtract(position, center);

    return vec3_dot(offset, offset) - 4 * radius * radius;
}

/* The particles that an obstacle turns, side by side. Only they need the potential. */
typedef struct {
    size_t count;
    size_t lanes[BLOCK_SIZE];
    Lanes position;
    float offsets[BLOCK_SIZE];
} Turned;

static void find_turned(const Emitter *emitter, const Probe *probe, Turned *turned)
{
    size_t count = probe->block->count;
    double clearances[BLOCK_SIZE];
    bool has_obstacle = false;

    FOR_EACH (const Collider, collider, &emitter->colliders) {
        if (!is_obstacle(collider))
            continue;

        Vec3 center = collider->center;
        double radius = collider->radius + collider->margin;
        for (size_t i = 0; i < count; i++)
            clearances[i] =
                maths_min(clearance(center, radius, lanes_get(probe->position, i)), has_obstacle ? clearances[i] : 0);
        has_obstacle = true;
    }

    turned->count = 0;
    for (size_t i = 0; has_obstacle && i < count; i++) {
        turned->lanes[turned->count] = i;
        turned->count += clearances[i] < 0;
    }
    for (size_t k = 0; k < turned->count; k++) {
        lanes_set(&turned->position, k, lanes_get(probe->position, turned->lanes[k]));
        turned->offsets[k] = probe_offset(probe, turned->lanes[k]);
    }
}

/* Lanes that keep their precision from one obstacle to the next. */
typedef struct {
    double x[BLOCK_SIZE], y[BLOCK_SIZE], z[BLOCK_SIZE];
} FineLanes;

static inline Vec3 fine_get(const FineLanes *lanes, size_t i)
{
    return (Vec3){lanes->x[i], lanes->y[i], lanes->z[i]};
}

static inline void fine_set(FineLanes *lanes, size_t i, Vec3 v)
{
    lanes->x[i] = v.x;
    lanes->y[i] = v.y;
    lanes->z[i] = v.z;
}

static inline Vec3 choose(bool takes_first, Vec3 first, Vec3 second)
{
    return (Vec3){takes_first ? first.x : second.x, takes_first ? first.y : second.y, takes_first ? first.z : second.z};
}

/* After R. Bridson, "Curl-Noise for Procedural Fluid Flow": the potential is faded to a constant on the sphere, over
 * one radius. What remains is still a curl, and on the surface runs along it. */
static void flow_round_sphere(const Collider *sphere, Vec3 stream, const Turned *turned, FineLanes *restrict velocities,
                              FineLanes *restrict potentials)
{
    double radius = sphere->radius + sphere->margin;
    Vec3 center = sphere->center;
    Vec3 at_center = vec3_scale(vec3_cross(stream, center), 0.5);
    size_t count = turned->count;

    for (size_t k = 0; k < count; k++) {
        Vec3 position = lanes_get(&turned->position, k);
        Vec3 offset = vec3_subtract(position, center);
        double x = vec3_length(offset) / radius - 1;
        double fade = x * (15 + x * x * (3 * x * x - 10)) / 8;
        Vec3 gradient = vec3_scale(vec3_unit(offset), 15 * (1 - x * x) * (1 - x * x) / (8 * radius));
        Vec3 velocity = fine_get(velocities, k);
        Vec3 potential = fine_get(potentials, k);
        Vec3 varying = vec3_subtract(potential, at_center);
        bool is_near = clearance(center, radius, position) < 0;

        fine_set(velocities, k, choose(is_near, vec3_along(vec3_cross(gradient, varying), velocity, fade), velocity));
        fine_set(potentials, k, choose(is_near, vec3_along(at_center, varying, fade), potential));
    }
}

WIDEST void curl_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out)
{
    Vec3 stream = plan->force->velocity;
    Lanes noise;
    Turned turned;

    sum_velocities(plan, probe, &noise);
    for (size_t i = 0; i < probe->block->count; i++)
        lanes_set(out, i, vec3_along(stream, lanes_get(&noise, i), strength[i]));
    find_turned(plan->emitter, probe, &turned);
    if (turned.count == 0)
        return;

    Lanes noise_potentials;
    FineLanes velocities;
    FineLanes potentials;
    sum_waves(plan, probe->block->step_clock, &turned.position, turned.offsets, turned.count, true, &noise_potentials);
    for (size_t k = 0; k < turned.count; k++) {
        size_t i = turned.lanes[k];

        fine_set(&velocities, k, vec3_along(stream, lanes_get(&noise, i), strength[i]));
        fine_set(&potentials, k,
                 vec3_along(vec3_scale(vec3_cross(stream, lanes_get(&turned.position, k)), 0.5),
                            lanes_get(&noise_potentials, k), strength[i]));
    }
    FOR_EACH (const Collider, collider, &plan->emitter->colliders)
        if (is_obstacle(collider))
            flow_round_sphere(collider, stream, &turned, &velocities, &potentials);
    for (size_t k = 0; k < turned.count; k++)
        lanes_set(out, turned.lanes[k], fine_get(&velocities, k));
}
