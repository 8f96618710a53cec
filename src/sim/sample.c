#include "sim/sample.h"

#include "scene/model/view.h"
#include "sim/appearance.h"
#include "sim/motion/integrators.h"
#include "sim/space.h"

#include <string.h>

typedef struct {
    const EmitterPlan *plan;
    const Store *store;
    Ticks time;
    ParticleGroup *group;
    Vec3 gravity;
    size_t *starts;    /* where each chunk's living go in the group */
    Pose pose;         /* in local space */
    float sprite_turn; /* the degrees by which that turns the sprites */
    Store *frozen;     /* for sample_freeze, in place of the group */
} Sampling;

/* The closed form of gravity and linear drag, as in common/position.glsl. Sorting, light and `dump` need it too. */
static void fly_stateless(const Launch *launch, Vec3 gravity, Particle *particle)
{
    double age = particle->age;
    double x = launch->drag * age;
    double kept = maths_exp(-x);
    double coasted = age * (x > 1e-4 ? (1 - kept) / x : 1 - x / 2);
    double fallen = age * age * (x > 1e-4 ? (x - 1 + kept) / (x * x) : 0.5 - x / 6);
    Vec3 velocity = vec3_load(launch->velocity);

    vec3_store(particle->position,
               vec3_along(vec3_along(vec3_load(launch->position), velocity, coasted), gravity, fallen));
    vec3_store(particle->velocity, vec3_along(vec3_scale(velocity, kept), gravity, coasted));
}

static void whole_velocities(const Sampling *sampling, size_t first, size_t count, Lanes *velocities)
{
    Block block;

    block_load(&block, sampling->plan, sampling->store, first, count);
    if (sampling->store->is_frozen) {
        *velocities = block.velocity;
        return;
    }
    block.step_clock = timeline_clock(&sampling->plan->timeline, sampling->time);
    for (size_t i = 0; i < count; i++) {
        block.age[i] = (float)ticks_to_seconds(sampling->time - sampling->store->birth[first + i]);
        block.offset[i] = block.span[i] = 0;
    }
    block_whole_velocities(&block, sampling->plan, 0, velocities);
}

/* Takes a particle of local space, and its launch if it has one, into the world. */
static void carry_into_world(const Sampling *sampling, size_t index)
{
    ParticleGroup *group = sampling->group;

    space_carry_particle(&sampling->pose, &group->particles.items[index]);
    if (sampling->store->layout.launches)
        space_carry_launch(&sampling->pose, &group->launches.items[index]);
}

/* A velocity or a launch in the world already holds the transform's turn, as the xy plane shows it. */
static void turn_sprite(const Sampling *sampling, size_t row, size_t index)
{
    const Store *store = sampling->store;
    const Emitter *emitter = sampling->plan->emitter;
    Particle *particle = &sampling->group->particles.items[index];

    if (emitter->align == ALIGN_VELOCITY) {
        particle->rotation += (float)maths_heading_degrees(particle->velocity[0], particle->velocity[1]);
    } else if (emitter->align == ALIGN_LAUNCH) {
        float heading = sampling->sprite_turn != 0 ? store->launch[row].heading + sampling->sprite_turn
                                                   : sampling->group->launches.items[index].heading;

        particle->rotation +=
            heading + (float)turn_degrees_at(emitter, particle->key, store_life_fraction(store, row, sampling->time));
    } else if (sampling->sprite_turn != 0) {
        particle->rotation += sampling->sprite_turn;
    }
}

static void sample_row(const Sampling *sampling, size_t row, Vec3 velocity, size_t index)
{
    const Store *store = sampling->store;
    const Emitter *emitter = sampling->plan->emitter;
    ParticleGroup *group = sampling->group;
    Particle *particle = &group->particles.items[index];

    particle->id = store->id[row];
    appearance_of_row(emitter, store, row, sampling->time, particle);
    vec3_store(particle->position, store_position(store, row));
    vec3_store(particle->velocity, store_is_stuck(store, row) ? (Vec3){0} : velocity);
    if (store->layout.launches)
        group->launches.items[index] = store->launch[row];
    if (emitter->stateless)
        fly_stateless(&store->launch[row], sampling->gravity, particle);
    if (plan_is_local(sampling->plan))
        carry_into_world(sampling, index);
    if (sampling->plan->is_transformed) {
        float factor = (float)space_size_factor(sampling->plan, store->birth[row], sampling->time);

        particle->width *= factor;
        particle->height *= factor;
    }
    turn_sprite(sampling, row, index);
    if (group->trail_length > 0)
        trail_trace(emitter, store, row, sampling->time, vec3_load(particle->position),
                    &group->trails.items[index * group->trail_length]);
}

static void sample_chunk(void *context, size_t chunk)
{
    const Sampling *sampling = context;
    size_t end = run_end(chunk * CHUNK_SIZE, CHUNK_SIZE, sampling->store->count);
    size_t index = sampling->starts[chunk];
    Lanes velocities;

    for (size_t first = chunk * CHUNK_SIZE; first < end; first += BLOCK_SIZE) {
        size_t count = run_end(first, BLOCK_SIZE, end) - first;

        whole_velocities(sampling, first, count, &velocities);
        for (size_t i = 0; i < count; i++)
            if (sampling->store->death[first + i] > sampling->time)
                sample_row(sampling, first + i, lanes_get(&velocities, i), index++);
    }
}

void sample_group(const EmitterPlan *plan, const Store *store, Ticks time, ParticleGroup *group, Workers *workers)
{
    size_t chunks = chunk_count(store->count);
    Sampling sampling = {
        plan, store, time, group, emitter_gravity(plan->emitter), .starts = memory_allocate(chunks, sizeof(size_t))};
    size_t alive = 0;

    if (plan_is_local(plan)) {
        sampling.pose = plan_pose(plan, time);
        sampling.sprite_turn = (float)(sampling.pose.degrees * emitter_sprite_turn(plan->emitter));
    }
    for (size_t chunk = 0; chunk < chunks; chunk++) {
        size_t first = chunk * CHUNK_SIZE;

        sampling.starts[chunk] = alive;
        alive += store_count_alive(store, first, run_end(first, CHUNK_SIZE, store->count), time);
    }

    group->trail_length = store->layout.history_length;
    group->particles.count = alive;
    group->launches.count = store->layout.launches ? alive : 0;
    group->trails.count = alive * group->trail_length;
    ARRAY_RESERVE(&group->particles, group->particles.count);
    ARRAY_RESERVE(&group->launches, group->launches.count);
    ARRAY_RESERVE(&group->trails, group->trails.count);

    workers_for_each(workers, chunks, sample_chunk, &sampling);
    free(sampling.starts);
}

static void freeze_chunk(void *context, size_t chunk)
{
    const Sampling *sampling = context;
    size_t end = run_end(chunk * CHUNK_SIZE, CHUNK_SIZE, sampling->store->count);
    Lanes velocities;

    for (size_t first = chunk * CHUNK_SIZE; first < end; first += BLOCK_SIZE) {
        size_t count = run_end(first, BLOCK_SIZE, end) - first;

        whole_velocities(sampling, first, count, &velocities);
        for (int axis = 0; axis < 3; axis++)
            memcpy(sampling->frozen->velocity[axis] + first, velocities.axis[axis], count * sizeof(float));
    }
}

void sample_freeze(const EmitterPlan *plan, const Store *store, Ticks time, Store *frozen, Workers *workers)
{
    store_copy(frozen, store);
    frozen->is_frozen = true;
    workers_for_each(workers, chunk_count(store->count), freeze_chunk,
                     &(Sampling){plan, store, time, .frozen = frozen});
}

static double heading_in_picture(const View *view, Vec3 position, Vec3 direction)
{
    Vec3 local = view_local(view, position);
    double receding = view->perspective ? vec3_dot(direction, view->forward) / maths_max(local.z, view->near) : 0;

    return maths_heading_degrees(vec3_dot(direction, view->right) - local.x * receding,
                                 vec3_dot(direction, view->up) - local.y * receding);
}

/* Other primitives are placed in the world, and so turn by themselves. A sprite with no `align` stays upright, unless
 * it is part of a flat picture that turns as a whole. */
static bool needs_aiming(const Emitter *emitter, Ground ground)
{
    return emitter_is_billboard(emitter) && (emitter->align != ALIGN_NONE || ground == GROUND_XY);
}

void sample_aim_sprites(const Scene *scene, Snapshot *snapshot)
{
    if (!scene->shot.orbit.enabled && !camera_is_tilted(&scene->camera))
        return;

    View view = view_at(scene, snapshot->clock);
    Ground ground = scene_ground(scene);

    for (size_t i = 0; i < snapshot->group_count; i++) {
        const Emitter *emitter = &scene->emitters.items[i];
        ParticleGroup *group = &snapshot->groups[i];

        for (size_t k = 0; needs_aiming(emitter, ground) && k < group->particles.count; k++) {
            Particle *particle = &group->particles.items[k];
            Vec3 direction = aim_direction(emitter, group, k);

            particle->rotation += (float)(heading_in_picture(&view, vec3_load(particle->position), direction) -
                                          maths_heading_degrees(direction.x, direction.y));
        }
    }
}
