#include "draw/light/lighting.h"

#include "base/random.h"
#include "base/wide.h"
#include "draw/primitives/bolts.h"

#include <string.h>

/* An emitter with more glowing particles than this has them merged by the cells of a grid. */
enum { MOST_LAMPS = 256, SLOTS = 4 * MOST_LAMPS };

enum { LAMPS_PER_BEAM = 8 };

typedef struct {
    uint64_t cell; /* 0 while the slot is free */
    Vec3 light, weighted_position;
} Cluster;

static double brightness(Vec3 light)
{
    return light.x + light.y + light.z;
}

static uint64_t cell_key(Vec3 position, double cell)
{
    uint64_t key = 0;

    for (int axis = 0; axis < 3; axis++)
        key =
            random_bits(key, (uint64_t)(int64_t)maths_clamp(floor(vec3_component(position, axis) / cell), -1e18, 1e18));
    return key | 1;
}

/* A beam's light is shared between lamps along the straight way that it has struck. */
static Vec3 lamp_position(const Frame *frame, const Emitter *emitter, const ParticleGroup *group, size_t index,
                          size_t lamp)
{
    const Particle *particle = &group->particles.items[index];

    if (emitter->primitive != PRIMITIVE_BEAM)
        return vec3_load(particle->position);
    return vec3_mix(vec3_load(particle->position), bolt_end(emitter, group, index, frame->clock),
                    bolt_reach(&emitter->beam, particle) * (double)lamp / (LAMPS_PER_BEAM - 1));
}

/* False if the cells are too small to leave few enough clusters. With few particles each is its own. */
static bool cluster_lamps(const Frame *frame, const Emitter *emitter, const ParticleGroup *group, double cell,
                          Cluster *clusters)
{
    size_t each = emitter->primitive == PRIMITIVE_BEAM ? LAMPS_PER_BEAM : 1;
    size_t count = each * group->particles.count;
    size_t used = 0;

    memset(clusters, 0, SLOTS * sizeof *clusters);
    for (size_t i = 0; i < count && used <= MOST_LAMPS; i++) {
        const Particle *particle = &group->particles.items[i / each];
        Vec3 position = lamp_position(frame, emitter, group, i / each, i % each);
        Vec3 light = vec3_scale(frame_particle_color(frame, particle), particle->color[3] / (double)each);
        uint64_t key = count <= MOST_LAMPS ? i + 1 : cell_key(position, cell);
        size_t slot = key % SLOTS;

        while (clusters[slot].cell != 0 && clusters[slot].cell != key)
            slot = (slot + 1) % SLOTS;
        used += clusters[slot].cell == 0;
        clusters[slot] = (Cluster){key, vec3_add(clusters[slot].light, light),
                                   vec3_along(clusters[slot].weighted_position, position, brightness(light))};
    }
    return used <= MOST_LAMPS;
}

static void add_lamps(Lighting *lighting, const Frame *frame, const Emitter *emitter, const ParticleGroup *group)
{
    const Glow *glow = &emitter->glow;
    Cluster *clusters = memory_allocate(SLOTS, sizeof *clusters);
    double cell = glow->radius / 4;

    while (!cluster_lamps(frame, emitter, group, cell, clusters))
        cell *= 2;
    for (const Cluster *cluster = clusters; cluster < clusters + SLOTS; cluster++)
        if (brightness(cluster->light) > 0)
            lighting_add_lamp(lighting, (Lamp){vec3_scale(cluster->weighted_position, 1 / brightness(cluster->light)),
                                               vec3_scale(cluster->light, glow->strength), glow->radius});
    free(clusters);
}

void lighting_update(Lighting *lighting, const Frame *frame, const float *mean_alphas)
{
    const Scene *scene = frame->scene;

    lighting->is_for_map = false;
    lighting->ambient = frame_color(frame, scene->light.ambient);
    lighting->direct = vec3_scale(frame_color(frame, scene->light.color), scene->light.intensity);
    lighting->to_light = vec3_scale(vec3_unit(scene->light.direction), -1);
    lighting->lamps.count = lighting->lamp_count = 0;
    for (size_t i = 0; i < scene->emitters.count; i++)
        if (scene->emitters.items[i].glow.enabled)
            add_lamps(lighting, frame, &scene->emitters.items[i], &frame->snapshot->groups[i]);
    shadows_update(&lighting->shadows, frame, scene->light.direction, mean_alphas);
}

void lighting_from_side(Lighting *lighting, const Frame *frame, Vec3 to_light, const float *mean_alphas)
{
    const View *view = &frame->view;

    lighting->ambient = (Vec3){0, 0, 0};
    lighting->direct = (Vec3){1, 1, 1};
    lighting->is_for_map = true;
    lighting->to_light = basis_apply(&(Basis){view->right, view->up, view->forward}, to_light);
    lighting->lamps.count = lighting->lamp_count = 0;
    shadows_update(&lighting->shadows, frame, vec3_subtract((Vec3){0, 0, 0}, lighting->to_light), mean_alphas);
}

void lighting_free(Lighting *lighting)
{
    shadows_free(&lighting->shadows);
    free(lighting->lamps.items);
    *lighting = (Lighting){0};
}

void lighting_add_lamp(Lighting *lighting, Lamp lamp)
{
    size_t place = lighting->lamp_count++ % LAMPS_SIDE_BY_SIDE;

    if (place == 0)
        ARRAY_PUSH(&lighting->lamps, (LampGroup){0});

    LampGroup *group = &lighting->lamps.items[lighting->lamps.count - 1];
    for (int axis = 0; axis < 3; axis++) {
        group->position[axis][place] = (float)vec3_component(lamp.position, axis);
        group->light[axis][place] = (float)vec3_component(lamp.light, axis);
    }
    group->per_radius[place] = (float)(1 / lamp.radius);
}

/* `least_facing` is 1 for light from every side, or else 0. */
WIDE static Vec3 sum_lamps(const Lighting *lighting, const float at[3], const float normal[3], float least_facing)
{
    float sums[3][LAMPS_SIDE_BY_SIDE] = {{0}};
    Vec3 sum = {0};

    FOR_EACH (const LampGroup, group, &lighting->lamps) {
#pragma GCC unroll 1 /* or it is not vectorised */
        for (int i = 0; i < LAMPS_SIDE_BY_SIDE; i++) {
            float x = (group->position[0][i] - at[0]) * group->per_radius[i];
            float y = (group->position[1][i] - at[1]) * group->per_radius[i];
            float z = (group->position[2][i] - at[2]) * group->per_radius[i];
            float nearness = 1 / sqrtf(1 + x * x + y * y + z * z);

            /* A lamp is a ball, not a point: one that lies on a surface still lights it. */
            float facing = float_clamp((x * normal[0] + y * normal[1] + z * normal[2] + 1) * nearness, least_facing, 1);
            float share = facing * nearness * nearness * nearness;
            for (int channel = 0; channel < 3; channel++)
                sums[channel][i] += group->light[channel][i] * share;
        }
    }
    for (int i = 0; i < LAMPS_SIDE_BY_SIDE; i++)
        sum = vec3_add(sum, (Vec3){sums[0][i], sums[1][i], sums[2][i]});
    return sum;
}

Vec3 lighting_glow(const Lighting *lighting, Vec3 position, const Vec3 *normal)
{
    float at[3];
    float facing[3];

    if (lighting->lamp_count == 0)
        return (Vec3){0};
    vec3_store(at, position);
    vec3_store(facing, normal != NULL ? *normal : (Vec3){0});
    return sum_lamps(lighting, at, facing, normal != NULL ? 0 : 1);
}

Shade lighting_shade(const Lighting *lighting, Vec3 position, double radius, double facing)
{
    Vec3 direct = vec3_scale(lighting->direct, facing * shadows_light_at(&lighting->shadows, position, radius));
    Vec3 light = vec3_add(vec3_add(lighting->ambient, direct), lighting_glow(lighting, position, NULL));

    return (Shade){light, brightness(light) > 0 ? brightness(direct) / brightness(light) : 0};
}
