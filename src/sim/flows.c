#include "sim/flows.h"

#include "base/random.h"
#include "sim/shapes.h"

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

/* Adds each wave's `velocity` times its cosine, and unless `potential` is NULL its `potential` times its sine. */
WIDE static void sum_waves(const ForcePlan *plan, const Probe *probe, Lanes *restrict velocity,
                           Lanes *restrict potential)
{
    const float(*position)[BLOCK_SIZE] = probe->position->axis;
    size_t count = probe->block->count;
    float turns[BLOCK_SIZE];

    for (size_t w = 0; w < plan->waves.count; w++) {
        const Wave wave = plan->waves.items[w];
        float phase = (float)maths_fraction(wave.phase + wave.frequency * probe->block->step_clock);
        float frequency = (float)wave.frequency;

        for (size_t i = 0; i < count; i++)
            turns[i] = wave.wave_vector[0] * position[0][i] + wave.wave_vector[1] * position[1][i] +
                       wave.wave_vector[2] * position[2][i] + (phase + frequency * probe_offset(probe, i));
        for (size_t i = 0; i < count; i++) {
            float cosine = maths_fast_sine(turns[i] + 0.25F);
            for (int axis = 0; axis < 3; axis++)
                velocity->axis[axis][i] += wave.velocity[axis] * cosine;
        }
        for (size_t i = 0; potential != NULL && i < count; i++) {
            float sine = maths_fast_sine(turns[i]);
            for (int axis = 0; axis < 3; axis++)
                potential->axis[axis][i] += wave.potential[axis] * sine;
        }
    }
}

void wind_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out)
{
    memset(out, 0, sizeof *out);
    sum_waves(plan, probe, out, NULL);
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

/* After R. Bridson, "Curl-Noise for Procedural Fluid Flow": the potential is faded to a constant on the sphere, over
 * one radius. What remains is still a curl, and on the surface runs along it. */
static void flow_round_sphere(const Collider *sphere, Vec3 stream, Vec3 position, Vec3 *velocity, Vec3 *potential)
{
    double radius = sphere->radius + sphere->margin;
    Vec3 offset = vec3_subtract(position, sphere->center);
    if (vec3_dot(offset, offset) >= 4 * radius * radius)
        return;

    double x = vec3_length(offset) / radius - 1;
    double fade = x * (15 + x * x * (3 * x * x - 10)) / 8;
    Vec3 gradient = vec3_scale(vec3_unit(offset), 15 * (1 - x * x) * (1 - x * x) / (8 * radius));
    Vec3 at_center = vec3_scale(vec3_cross(stream, sphere->center), 0.5);
    Vec3 varying = vec3_subtract(*potential, at_center);

    *velocity = vec3_along(vec3_cross(gradient, varying), *velocity, fade);
    *potential = vec3_along(at_center, varying, fade);
}

void curl_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out)
{
    const Collider *colliders = plan->emitter->colliders.items;
    Vec3 stream = plan->force->velocity;
    Lanes potentials = {{{0}}};
    bool has_obstacle = false;

    for (size_t c = 0; c < plan->emitter->colliders.count; c++)
        has_obstacle = has_obstacle || is_obstacle(&colliders[c]);

    memset(out, 0, sizeof *out);
    sum_waves(plan, probe, out, has_obstacle ? &potentials : NULL);

    for (size_t i = 0; i < probe->block->count; i++) {
        Vec3 position = lanes_get(probe->position, i);
        Vec3 velocity = vec3_along(stream, lanes_get(out, i), strength[i]);
        Vec3 potential =
            vec3_along(vec3_scale(vec3_cross(stream, position), 0.5), lanes_get(&potentials, i), strength[i]);

        for (size_t c = 0; has_obstacle && c < plan->emitter->colliders.count; c++)
            if (is_obstacle(&colliders[c]))
                flow_round_sphere(&colliders[c], stream, position, &velocity, &potential);
        lanes_set(out, i, velocity);
    }
}
