#include "sim/birth/launch.h"

#include "sim/draws.h"
#include "sim/motion/integrators.h"
#include "sim/motion/paths.h"
#include "sim/space.h"

#include <string.h>

static Vec3 main_direction(const EmitterPlan *plan, uint64_t key, const Birthplace *place)
{
    const Emitter *emitter = plan->emitter;
    Vec3 axis = emitter->planar ? (Vec3){0, 0, 1} : plan->shape.basis.axis;
    Vec3 vector = emitter->direction.vector;

    switch (emitter->direction.kind) {
    case DIRECTION_OUTWARD:
        return place->outward;
    case DIRECTION_AROUND:
        return vec3_unit_or(vec3_cross(axis, place->offset),
                            vec3_unit_or(vec3_cross(axis, place->outward), plan->shape.basis.second));
    case DIRECTION_ALL:
        return direction_anywhere(emitter->planar, random_unit(key, DRAW_DIRECTION),
                                  random_unit(key, DRAW_DIRECTION + 1));
    default:
        return vec3_unit_or((Vec3){vector.x, vector.y, emitter->planar ? 0 : vector.z}, (Vec3){0, 1, 0});
    }
}

/* The unit vector, at right angles to the direction, that a particle tilts towards. */
static Vec3 lean_side(const Emitter *emitter, uint64_t key, Vec3 direction, Vec3 outward)
{
    double share = random_unit(key, DRAW_SPREAD + 1);
    Vec3 side = vec3_scale((Vec3){-direction.y, direction.x, 0}, share < 0.5 ? 1 : -1);
    Vec3 away = vec3_reject(outward, direction);

    if (emitter->lean == LEAN_OUTWARD && vec3_length(away) > 1e-9)
        return vec3_unit(away);
    if (emitter->planar)
        return side;

    Basis across = basis_around(direction);
    return basis_apply(&across, direction_anywhere(true, share, 0));
}

static Vec3 launch_direction(const EmitterPlan *plan, uint64_t key, const Birthplace *place)
{
    const Emitter *emitter = plan->emitter;
    Vec3 direction = main_direction(plan, key, place);
    if (emitter->spread == 0)
        return direction;

    double share = random_unit(key, DRAW_SPREAD);
    Angle tilt;
    if (emitter->planar || emitter->spread_by == SPREAD_BY_ANGLE) {
        tilt = maths_degrees(emitter->spread * share);
    } else {
        tilt.cosine = maths_mix(1, maths_degrees(emitter->spread).cosine, share);
        tilt.sine = sqrt(maths_max(1 - tilt.cosine * tilt.cosine, 0));
    }
    return vec3_along(vec3_scale(direction, tilt.cosine), lean_side(emitter, key, direction, place->outward),
                      tilt.sine);
}

/* How a particle sets out, before any path, in the axes that it is simulated in. */
typedef struct {
    Vec3 position, velocity, direction;
} Start;

/* For an emitter in the world with no transform. Stored goldens depend on the order of these sums. */
static Start untransformed_start(const EmitterPlan *plan, const Birth *birth, const Birthplace *place, double clock)
{
    const Emitter *emitter = plan->emitter;
    Vec3 direction = launch_direction(plan, birth->key, place);
    Vec3 position =
        vec3_add(vec3_add(vec3_load(birth_origin(plan, birth)->position), curve_vector(&emitter->position, clock)),
                 place->offset);
    Vec3 velocity = vec3_add(vec3_load(birth_origin(plan, birth)->velocity),
                             draw_vector(&emitter->velocity, birth->key, DRAW_VELOCITY));

    if (emitter->inherit_velocity != 0)
        velocity = vec3_along(velocity, curve_slope(&emitter->position, clock), emitter->inherit_velocity);
    return (Start){vec3_add(position, draw_vector(&emitter->offset, birth->key, DRAW_OFFSET)),
                   vec3_along(velocity, direction, draw_varied(&emitter->speed, birth->key, DRAW_SPEED)), direction};
}

/* Starts in the emitter's own axes, and stays in them if its space is local. */
static Start transformed_start(const EmitterPlan *plan, const Birth *birth, const Birthplace *place)
{
    const Emitter *emitter = plan->emitter;
    Vec3 direction = launch_direction(plan, birth->key, place);
    Vec3 position = vec3_add(place->offset, draw_vector(&emitter->offset, birth->key, DRAW_OFFSET));
    Vec3 velocity = vec3_along(draw_vector(&emitter->velocity, birth->key, DRAW_VELOCITY), direction,
                               draw_varied(&emitter->speed, birth->key, DRAW_SPEED));

    if (!plan_is_local(plan)) {
        Pose pose = plan_pose(plan, birth->time);

        velocity =
            vec3_along(pose_vector(&pose, velocity), pose_point_velocity(&pose, position), emitter->inherit_velocity);
        position = pose_point(&pose, position);
        direction = pose_direction(&pose, direction);
    }
    return (Start){vec3_add(vec3_load(birth_origin(plan, birth)->position), position),
                   vec3_add(vec3_load(birth_origin(plan, birth)->velocity), velocity), direction};
}

static float drag_per_second(const EmitterPlan *plan, uint64_t key)
{
    double sum = 0;

    for (size_t i = 0; i < plan->forces.count; i++)
        if (plan->forces.items[i].force->type == FORCE_DRAG)
            sum += draw_varied(&plan->forces.items[i].force->strength, key, plan->forces.items[i].counter);
    return (float)(sum / draw_varied(&plan->emitter->mass, key, DRAW_MASS));
}

static Birthplace birthplace_of(const EmitterPlan *plan, const Birth *birth, double clock)
{
    Birthplace place = shape_place(&plan->shape, birth->key, birth->ordinal, clock);

    if (birth_is_of_cycle(plan, birth))
        place.offset = vec3_multiply(place.offset, (Vec3){birth->cycle.width, birth->cycle.height, 1});
    return place;
}

static void launch_one(const EmitterPlan *plan, Store *store, size_t row, const Birth *birth)
{
    const Emitter *emitter = plan->emitter;
    double clock = timeline_clock(&plan->timeline, birth->time);
    Birthplace place = birthplace_of(plan, birth, clock);
    Start start = plan->is_transformed || plan_is_local(plan) ? transformed_start(plan, birth, &place)
                                                              : untransformed_start(plan, birth, &place, clock);
    Vec3 position = start.position;
    Vec3 direction = start.direction;
    Launch launch = {0};

    store->key[row] = birth->key;
    store->birth[row] = birth_age_zero(plan, birth);
    store->death[row] = birth_death(plan, birth);
    store->life[row] = (float)birth_life(plan, birth);
    if (IS_PRESENT(&emitter->path)) {
        ParticlePath path = particle_path_of(plan, store, row);
        position = vec3_add(position, particle_path_offset(&path, 0));
    }

    vec3_store(launch.position, position);
    vec3_store(launch.velocity, start.velocity);
    for (int axis = 0; axis < 3; axis++) {
        store->position[axis][row] = launch.position[axis];
        store->velocity[axis][row] = launch.velocity[axis];
    }

    if (store->layout.launches) {
        launch.heading = emitter->align == ALIGN_LAUNCH ? (float)maths_heading_degrees(direction.x, direction.y) : 0;
        launch.rise = (float)direction.z;
        launch.drag = drag_per_second(plan, birth->key);
        store->launch[row] = launch;
    }
    if (store->layout.tints)
        memcpy(store->tint[row], birth_origin(plan, birth)->tint, sizeof store->tint[row]);
    if (store->layout.contacts)
        store->contacts[row] = 0;
    if (store->layout.history_length > 0)
        trail_remember(store, row, 0, space_world_position(plan, birth->time, position));
}

typedef struct {
    const EmitterPlan *plan;
    Store *store;
    const Birth *births;
    size_t count, first_row;
    uint64_t first_id;
} LaunchBatch;

static void launch_chunk(void *context, size_t chunk)
{
    const LaunchBatch *batch = context;
    bool pooled = batch->plan->emitter->pool.count > 0;

    for (size_t i = chunk * CHUNK_SIZE; i < run_end(chunk * CHUNK_SIZE, CHUNK_SIZE, batch->count); i++) {
        batch->store->id[batch->first_row + i] = pooled ? batch->births[i].order : batch->first_id + i;
        launch_one(batch->plan, batch->store, batch->first_row + i, &batch->births[i]);
    }
}

void launch_all(const EmitterPlan *plan, Store *store, const Birth *births, size_t count, uint64_t first_id,
                Workers *workers)
{
    LaunchBatch batch = {plan, store, births, count, store->count, first_id};

    store_extend(store, count);
    workers_for_each(workers, chunk_count(count), launch_chunk, &batch);
}

/* Covers the whole head start in one step, under gravity alone. */
static void jump_to_age(const EmitterPlan *plan, Store *store, size_t row, double age, Vec3 velocity)
{
    Vec3 gravity = emitter_gravity(plan->emitter);
    Vec3 position = vec3_along(vec3_along(store_position(store, row), velocity, age), gravity, age * age / 2);

    if (IS_PRESENT(&plan->emitter->path)) {
        ParticlePath path = particle_path_of(plan, store, row);

        position = vec3_add(position, vec3_subtract(particle_path_offset(&path, age), particle_path_offset(&path, 0)));
    }
    for (int axis = 0; axis < 3; axis++) {
        store->position[axis][row] = (float)vec3_component(position, axis);
        store->velocity[axis][row] += (float)(vec3_component(gravity, axis) * age);
    }
}

void head_start_apply(const EmitterPlan *plan, Store *store, size_t first, Ticks time)
{
    Block block;
    Lanes velocities;

    for (; first < store->count; first += BLOCK_SIZE) {
        block_load(&block, plan, store, first, run_end(first, BLOCK_SIZE, store->count) - first);
        block.step_clock = timeline_clock(&plan->timeline, maths_max(time, 0));
        for (size_t i = 0; i < block.count; i++) {
            block.age[i] = (float)ticks_to_seconds(maths_max(time - store->birth[first + i], 0));
            block.offset[i] = block.span[i] = 0;
        }
        forces_evaluate(plan->emitter, plan->forces, &(Trial){&block, &block.position, &block.velocity, 0}, &velocities,
                        NULL);
        for (size_t i = 0; i < block.count; i++)
            if (block.age[i] > 0)
                jump_to_age(plan, store, first + i, block.age[i], lanes_get(&velocities, i));
    }
}
