#include "sim/motion/forces.h"

#include "base/wide.h"
#include "sim/appearance.h"
#include "sim/gas/solver.h"

#include <string.h>

/* Writes an acceleration, a force or the air's velocity for each particle. `strength` is each one's own draw. */
typedef void ForceField(const ForcePlan *plan, const Trial *trial, const float *restrict strength, Lanes *restrict out);

#define TINY_DISTANCE 1e-6F

/* Seconds since the start of the step. */
static inline float trial_offset(const Trial *trial, size_t i)
{
    return trial->block->offset[i] + trial->progress * trial->block->span[i];
}

static inline double trial_life_fraction(const Trial *trial, size_t i)
{
    return maths_clamp(trial_age(trial, i) / trial->block->store->life[trial->block->first + i], 0, 1);
}

static inline float lanes_length(const Lanes *lanes, size_t i)
{
    return sqrtf(lanes->axis[0][i] * lanes->axis[0][i] + lanes->axis[1][i] * lanes->axis[1][i] +
                 lanes->axis[2][i] * lanes->axis[2][i]);
}

static inline void lanes_scale(Lanes *lanes, size_t i, float factor)
{
    for (int axis = 0; axis < 3; axis++)
        lanes->axis[axis][i] *= factor;
}

/* The fields that each have a short formula. */

WIDE static void gravity_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                               Lanes *restrict out)
{
    (void)strength;
    for (int axis = 0; axis < 3; axis++) {
        float acceleration = (float)vec3_component(plan->force->acceleration, axis);

        for (size_t i = 0; i < trial->block->count; i++)
            out->axis[axis][i] = acceleration;
    }
}

WIDE static void drag_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                            Lanes *restrict out)
{
    const Lanes *velocity = trial->velocity;
    float quadratic = (float)plan->force->quadratic;

    for (size_t i = 0; i < trial->block->count; i++) {
        float resistance = strength[i] + (quadratic > 0 ? quadratic * lanes_length(velocity, i) : 0);

        for (int axis = 0; axis < 3; axis++)
            out->axis[axis][i] = -resistance * velocity->axis[axis][i];
    }
}

/* From the force's centre, where it is at each particle's own moment, to the particle. */
static void offsets_from_center(const ForcePlan *plan, const Trial *trial, Lanes *restrict out)
{
    const Block *block = trial->block;
    float center[3] = {0};

    if (curve_is_constant(plan->center)) {
        vec3_store(center, curve_vector(plan->center, 0));
        for (int axis = 0; axis < 3; axis++)
            for (size_t i = 0; i < block->count; i++)
                out->axis[axis][i] = trial->position->axis[axis][i] - center[axis];
        return;
    }
    for (size_t i = 0; i < block->count; i++) {
        if (i == 0 || trial_offset(trial, i) != trial_offset(trial, i - 1))
            vec3_store(center, curve_vector(plan->center, block->step_clock + trial_offset(trial, i)));
        for (int axis = 0; axis < 3; axis++)
            out->axis[axis][i] = trial->position->axis[axis][i] - center[axis];
    }
}

/* Counter-clockwise round the axis, as long as the distance from it. */
static void tangents_round_axis(const ForcePlan *plan, const Trial *trial, Lanes *restrict out)
{
    const float *axis = plan->axis;

    offsets_from_center(plan, trial, out);
    for (size_t i = 0; i < trial->block->count; i++) {
        const float offset[3] = {out->axis[0][i], out->axis[1][i], out->axis[2][i]};

        out->axis[0][i] = axis[1] * offset[2] - axis[2] * offset[1];
        out->axis[1][i] = axis[2] * offset[0] - axis[0] * offset[2];
        out->axis[2][i] = axis[0] * offset[1] - axis[1] * offset[0];
    }
}

WIDE static void attractor_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                                 Lanes *restrict out)
{
    const Force *force = plan->force;
    size_t count = trial->block->count;
    float core = float_max((float)force->radius, TINY_DISTANCE);
    float per_reach = force->reach > 0 ? (float)(1 / force->reach) : 0;
    double power = force->falloff + 1; /* one more turns the offset into a direction */
    float distance[BLOCK_SIZE];
    float divisor[BLOCK_SIZE];

    offsets_from_center(plan, trial, out);
    for (size_t i = 0; i < count; i++) {
        distance[i] = lanes_length(out, i);
        divisor[i] = 1;
    }
    for (int whole = 0; whole < (int)power; whole++)
        for (size_t i = 0; i < count; i++)
            divisor[i] *= float_max(distance[i], core);
    for (size_t i = 0; power != floor(power) && i < count; i++)
        divisor[i] *= (float)maths_power(float_max(distance[i], core), maths_fraction(power));

    for (size_t i = 0; i < count; i++) {
        float near = float_max(1 - distance[i] * per_reach, 0);
        lanes_scale(out, i, -strength[i] * near * near * (3 - 2 * near) / divisor[i]);
    }
}

WIDE static void vortex_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                              Lanes *restrict out)
{
    float core = (float)plan->force->radius;

    tangents_round_axis(plan, trial, out);
    for (size_t i = 0; i < trial->block->count; i++) {
        float distance = float_max(lanes_length(out, i), core);
        lanes_scale(out, i, strength[i] * core / (distance * distance));
    }
}

static void set_lengths(size_t count, const float *restrict lengths, Lanes *restrict out)
{
    for (size_t i = 0; i < count; i++)
        lanes_scale(out, i, lengths[i] / float_max(lanes_length(out, i), TINY_DISTANCE));
}

static void radial_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength, Lanes *restrict out)
{
    offsets_from_center(plan, trial, out);
    set_lengths(trial->block->count, strength, out);
}

static void tangential_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                             Lanes *restrict out)
{
    tangents_round_axis(plan, trial, out);
    set_lengths(trial->block->count, strength, out);
}

/* Two waves on each axis, with a frequency and phases cut from 16 bits each of one draw. */
WIDE static void wander_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                              Lanes *restrict out)
{
    const Block *block = trial->block;
    const float share = 1.0F / 65536;
    float frequency = (float)plan->force->frequency;
    int32_t draws[3][BLOCK_SIZE];

    memset(out, 0, sizeof *out);
    for (int axis = 0; axis < (plan->emitter->planar ? 2 : 3); axis++) {
        for (size_t i = 0; i < block->count; i++) {
            uint64_t bits = random_bits(block->store->key[block->first + i], plan->counter + 1 + (uint64_t)axis);

            draws[0][i] = (int32_t)(bits & 0xffff);
            draws[1][i] = (int32_t)(bits >> 16 & 0xffff);
            draws[2][i] = (int32_t)(bits >> 48);
        }
        for (size_t i = 0; i < block->count; i++) {
            float turns = frequency * (0.7F + 0.6F * share * (float)draws[0][i]) * trial_age(trial, i);

            out->axis[axis][i] = strength[i] * (0.6F * maths_fast_sine(turns + share * (float)draws[1][i]) +
                                                0.4F * maths_fast_sine(2.3F * turns + share * (float)draws[2][i]));
        }
    }
}

/* For any force among neighbours: its NeighbourForce has run for the whole step already. */
static void neighbours_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                             Lanes *restrict out)
{
    const float *pushes = trial->block->pushes[plan->index] + 3 * trial->block->first;

    for (size_t i = 0; i < trial->block->count; i++)
        for (size_t axis = 0; axis < 3; axis++)
            out->axis[axis][i] = strength[i] * pushes[3 * i + axis];
}

static void gas_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength, Lanes *restrict out)
{
    for (size_t i = 0; i < trial->block->count; i++)
        lanes_set(out, i, vec3_scale(gas_run_velocity(plan->gas, lanes_get(trial->position, i)), strength[i]));
}

/* The flows that are made of sine waves: gusty wind and curl noise. */

enum { WAVES_PER_OCTAVE = 10 };

/* Three waves an axis, at frequencies that never line up. Their amplitudes sum to 1. */
static void wind_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key)
{
    static const struct {
        double rate, amplitude;
    } layers[] = {{1, 0.5}, {0.37, 0.3}, {2.3, 0.2}};
    Wave *waves = arena_allocate(arena, 3 * COUNT_OF(layers), sizeof *waves);

    plan->waves.items = waves;
    for (int axis = 0; axis < (plan->emitter->planar ? 2 : 3); axis++) {
        double gust = vec3_component(plan->force->gust, axis);

        for (size_t i = 0; gust > 0 && i < COUNT_OF(layers); i++) {
            Wave *wave = &waves[plan->waves.count++];

            wave->velocity[axis] = (float)(gust * layers[i].amplitude);
            wave->phase = random_unit(random_bits(key, (uint64_t)axis), i);
            wave->frequency = timeline_fit_frequency(timeline, plan->force->frequency * layers[i].rate);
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
    Vec3 polarization =
        planar ? (Vec3){0, 0, 1} : basis_apply(&across, direction_anywhere(true, random_unit(key, 2), 0));
    double turns_per_unit = (0.7 + 0.6 * random_unit(key, 3)) / (2 * width);
    Wave wave = {.phase = random_unit(key, 4), .frequency = (index % 2 == 0 ? 1 : -1) * (0.5 + random_unit(key, 5))};

    vec3_store(wave.wave_vector, vec3_scale(heading, turns_per_unit));
    vec3_store(wave.potential, vec3_scale(polarization, speed / (TAU * turns_per_unit)));
    vec3_store(wave.velocity, vec3_scale(vec3_cross(heading, polarization), speed));
    return wave;
}

static void curl_prepare(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key)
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
        const float *amplitudes = is_potential ? wave.potential : wave.velocity;
        const float amplitude[3] = {amplitudes[0], amplitudes[1], amplitudes[2]};
        float phase = (float)maths_fraction(wave.phase + wave.frequency * clock);
        float frequency = (float)wave.frequency;

        for (size_t i = 0; i < count; i++) {
            float turns = wave.wave_vector[0] * position[0][i] + wave.wave_vector[1] * position[1][i] +
                          wave.wave_vector[2] * position[2][i] + (phase + frequency * offsets[i]);
            float sine = maths_fast_sine(turns + shift);

            for (int axis = 0; axis < 3; axis++)
                sum->axis[axis][i] += amplitude[axis] * sine;
        }
    }
}

static void sum_velocities(const ForcePlan *plan, const Trial *trial, Lanes *restrict sum)
{
    float offsets[BLOCK_SIZE] = {0};

    for (size_t i = 0; i < trial->block->count; i++)
        offsets[i] = trial_offset(trial, i);
    sum_waves(plan, trial->block->step_clock, trial->position, offsets, trial->block->count, false, sum);
}

WIDE static void wind_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                            Lanes *restrict out)
{
    sum_velocities(plan, trial, out);
    for (int axis = 0; axis < 3; axis++) {
        float steady = (float)vec3_component(plan->force->velocity, axis);

        for (size_t i = 0; i < trial->block->count; i++)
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

/* The particles that are near an obstacle, packed side by side. Only they need the potential. */
typedef struct {
    size_t count;
    size_t lanes[BLOCK_SIZE];
    Lanes position;
    float offsets[BLOCK_SIZE];
} NearObstacles;

/* `near` starts as zero. */
static void find_near_obstacles(const Emitter *emitter, const Trial *trial, NearObstacles *near)
{
    size_t count = trial->block->count;
    double clearances[BLOCK_SIZE];
    bool has_obstacle = false;

    FOR_EACH (const Collider, collider, &emitter->colliders) {
        if (!is_obstacle(collider))
            continue;

        Vec3 center = collider->center;
        double radius = collider->radius + collider->margin;
        for (size_t i = 0; i < count; i++)
            clearances[i] =
                maths_min(clearance(center, radius, lanes_get(trial->position, i)), has_obstacle ? clearances[i] : 0);
        has_obstacle = true;
    }

    for (size_t i = 0; has_obstacle && i < count; i++) {
        near->lanes[near->count] = i;
        near->count += clearances[i] < 0;
    }
    for (size_t k = 0; k < near->count; k++) {
        lanes_set(&near->position, k, lanes_get(trial->position, near->lanes[k]));
        near->offsets[k] = trial_offset(trial, near->lanes[k]);
    }
}

/* Lanes that keep their precision from one obstacle to the next. */
typedef struct {
    double x[BLOCK_SIZE], y[BLOCK_SIZE], z[BLOCK_SIZE];
} DoubleLanes;

static inline Vec3 double_lanes_get(const DoubleLanes *lanes, size_t i)
{
    return (Vec3){lanes->x[i], lanes->y[i], lanes->z[i]};
}

static inline void double_lanes_set(DoubleLanes *lanes, size_t i, Vec3 v)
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
static void flow_round_sphere(const Collider *sphere, Vec3 stream, const NearObstacles *near,
                              DoubleLanes *restrict velocities, DoubleLanes *restrict potentials)
{
    double radius = sphere->radius + sphere->margin;
    Vec3 center = sphere->center;
    Vec3 at_center = vec3_scale(vec3_cross(stream, center), 0.5);
    size_t count = near->count;

    for (size_t k = 0; k < count; k++) {
        Vec3 position = lanes_get(&near->position, k);
        Vec3 offset = vec3_subtract(position, center);
        double x = vec3_length(offset) / radius - 1;
        double fade = x * (15 + x * x * (3 * x * x - 10)) / 8;
        Vec3 gradient = vec3_scale(vec3_unit(offset), 15 * (1 - x * x) * (1 - x * x) / (8 * radius));
        Vec3 velocity = double_lanes_get(velocities, k);
        Vec3 potential = double_lanes_get(potentials, k);
        Vec3 varying = vec3_subtract(potential, at_center);
        bool is_near = clearance(center, radius, position) < 0;

        double_lanes_set(velocities, k,
                         choose(is_near, vec3_along(vec3_cross(gradient, varying), velocity, fade), velocity));
        double_lanes_set(potentials, k, choose(is_near, vec3_along(at_center, varying, fade), potential));
    }
}

WIDEST static void curl_field(const ForcePlan *plan, const Trial *trial, const float *restrict strength,
                              Lanes *restrict out)
{
    Vec3 stream = plan->force->velocity;
    Lanes noise;
    NearObstacles near = {0};

    sum_velocities(plan, trial, &noise);
    for (size_t i = 0; i < trial->block->count; i++)
        lanes_set(out, i, vec3_along(stream, lanes_get(&noise, i), strength[i]));
    find_near_obstacles(plan->emitter, trial, &near);
    if (near.count == 0)
        return;

    Lanes noise_potentials;
    DoubleLanes velocities;
    DoubleLanes potentials;
    sum_waves(plan, trial->block->step_clock, &near.position, near.offsets, near.count, true, &noise_potentials);
    for (size_t k = 0; k < near.count; k++) {
        size_t i = near.lanes[k];

        double_lanes_set(&velocities, k, vec3_along(stream, lanes_get(&noise, i), strength[i]));
        double_lanes_set(&potentials, k,
                         vec3_along(vec3_scale(vec3_cross(stream, lanes_get(&near.position, k)), 0.5),
                                    lanes_get(&noise_potentials, k), strength[i]));
    }
    FOR_EACH (const Collider, collider, &plan->emitter->colliders)
        if (is_obstacle(collider))
            flow_round_sphere(collider, stream, &near, &velocities, &potentials);
    for (size_t k = 0; k < near.count; k++)
        lanes_set(out, near.lanes[k], double_lanes_get(&velocities, k));
}

/* The table of forces, and their sum. */

typedef enum { GIVES_NOTHING, GIVES_ACCELERATION, GIVES_FORCE, GIVES_AIR_VELOCITY } ForceOutput;

static const struct {
    ForceOutput gives;
    ForceField *field;
    void (*prepare)(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key); /* or NULL */
    NeighbourForce *among_neighbours;                                                       /* or NULL */
} FORCE_KINDS[] = {
    [FORCE_GRAVITY] = {GIVES_ACCELERATION, .field = gravity_field},
    [FORCE_DRAG] = {GIVES_FORCE, .field = drag_field},
    [FORCE_WIND] = {GIVES_AIR_VELOCITY, .field = wind_field, .prepare = wind_prepare},
    [FORCE_ATTRACTOR] = {GIVES_ACCELERATION, .field = attractor_field},
    [FORCE_VORTEX] = {GIVES_AIR_VELOCITY, .field = vortex_field},
    [FORCE_RADIAL] = {GIVES_ACCELERATION, .field = radial_field},
    [FORCE_TANGENTIAL] = {GIVES_ACCELERATION, .field = tangential_field},
    [FORCE_CURL] = {GIVES_AIR_VELOCITY, .field = curl_field, .prepare = curl_prepare},
    [FORCE_WANDER] = {GIVES_ACCELERATION, .field = wander_field},
    [FORCE_SEPARATION] = {GIVES_FORCE, .field = neighbours_field, .among_neighbours = separation_pushes},
    [FORCE_KICK] = {GIVES_NOTHING, .field = NULL}, /* it acts at one moment, through force_kick */
    [FORCE_GAS] = {GIVES_AIR_VELOCITY, .field = gas_field},
};

/* Where an emitter is in its own axes, as a track. */
static const Curve *own_origin(Arena *arena)
{
    Curve *track = arena_allocate(arena, 1, sizeof *track);

    *track = (Curve){.keys = arena_allocate(arena, 1, sizeof(CurveKey)), .count = 1};
    return track;
}

/* A force's draws depend on how many of its type come before it, and not on its place in the list. So inserting a force
 * of another type leaves them alone. */
static uint64_t first_counter(ForceType type, size_t earlier_of_its_type)
{
    return DRAW_FORCES + ((uint64_t)type << 12) + 8 * earlier_of_its_type;
}

ForcePlans force_plans_create(Arena *arena, const Emitter *emitter, const Timeline *timeline, uint64_t key,
                              const GasRun *gas)
{
    ForcePlan *plans = arena_allocate(arena, emitter->forces.count, sizeof *plans);
    size_t seen[COUNT_OF(FORCE_KINDS)] = {0};
    const Curve *position = emitter->space == SPACE_LOCAL ? own_origin(arena) : &emitter->position;

    for (size_t i = 0; i < emitter->forces.count; i++) {
        const Force *force = &emitter->forces.items[i];
        ForcePlan *plan = &plans[i];

        *plan = (ForcePlan){.emitter = emitter,
                            .force = force,
                            .index = i,
                            .counter = first_counter(force->type, seen[force->type]++),
                            .center = force->center.count > 0 ? &force->center : position,
                            .gas = gas,
                            .among_neighbours = FORCE_KINDS[force->type].among_neighbours};
        vec3_store(plan->axis, vec3_unit(force->axis));
        if (FORCE_KINDS[force->type].prepare != NULL)
            FORCE_KINDS[force->type].prepare(arena, plan, timeline, random_bits(key, plan->counter));
    }
    return (ForcePlans){plans, emitter->forces.count};
}

/* A flow with no `coupling` adds its velocity to the particle's. One with it acts as drag towards that velocity. */
static bool force_carries(const Force *force)
{
    return FORCE_KINDS[force->type].gives == GIVES_AIR_VELOCITY && force->coupling == 0;
}

bool forces_carry(const Emitter *emitter)
{
    for (size_t i = 0; i < emitter->forces.count; i++)
        if (force_carries(&emitter->forces.items[i]))
            return true;
    return emitter_steers(emitter);
}

static void scale_over_life(const Curve *curve, const Trial *trial, Lanes *lanes)
{
    for (size_t i = 0; !curve_is_one(curve) && i < trial->block->count; i++)
        lanes_scale(lanes, i,
                    (float)curve_over_life(curve, trial_life_fraction(trial, i),
                                           trial->block->store->key[trial->block->first + i]));
}

static void steer(const Emitter *emitter, const Trial *trial, Lanes *velocity)
{
    for (size_t i = 0; i < trial->block->count; i++) {
        uint64_t key = trial->block->store->key[trial->block->first + i];
        double fraction = trial_life_fraction(trial, i);

        lanes_scale(velocity, i, (float)speed_factor_at(emitter, key, fraction));
        if (IS_PRESENT(&emitter->tween.turn))
            lanes_set(
                velocity, i,
                vec3_turn_round_z(lanes_get(velocity, i), maths_degrees(turn_degrees_at(emitter, key, fraction))));
    }
}

static void evaluate_field(const ForcePlan *plan, const Trial *trial, Lanes *out)
{
    const Block *block = trial->block;
    const Varied *varied = &plan->force->strength;
    float strength[BLOCK_SIZE];

    for (size_t i = 0; i < BLOCK_SIZE; i++)
        strength[i] = (float)varied->min;
    for (size_t i = 0; !varied_is_constant(varied) && i < block->count; i++)
        strength[i] = (float)draw_varied(varied, block->store->key[block->first + i], plan->counter);

    FORCE_KINDS[plan->force->type].field(plan, trial, strength, out);
    scale_over_life(&plan->force->over_life, trial, out);
}

static void add_lanes(size_t count, const Lanes *restrict added, Lanes *restrict sum)
{
    for (int axis = 0; axis < 3; axis++)
        for (size_t i = 0; i < count; i++)
            sum->axis[axis][i] += added->axis[axis][i];
}

static void add_force(const Force *force, const Trial *trial, Lanes *restrict field, Lanes *restrict acceleration)
{
    const Block *block = trial->block;
    float coupling = (float)force->coupling;

    for (int axis = 0; axis < 3; axis++) {
        for (size_t i = 0; coupling > 0 && i < block->count; i++)
            field->axis[axis][i] = coupling * (field->axis[axis][i] - trial->velocity->axis[axis][i]);
        for (size_t i = 0; i < block->count; i++)
            acceleration->axis[axis][i] += block->mobility[i] * field->axis[axis][i];
    }
}

WIDE void forces_evaluate(const Emitter *emitter, ForcePlans plans, const Trial *trial, Lanes *restrict velocity,
                          Lanes *restrict acceleration)
{
    Lanes field;

    *velocity = *trial->velocity;
    if (emitter_steers(emitter))
        steer(emitter, trial, velocity);
    if (acceleration != NULL)
        memset(acceleration, 0, sizeof *acceleration);

    for (size_t i = 0; i < plans.count; i++) {
        const Force *force = plans.items[i].force;
        ForceOutput gives = FORCE_KINDS[force->type].gives;

        if (force_carries(force)) {
            evaluate_field(&plans.items[i], trial, &field);
            add_lanes(trial->block->count, &field, velocity);
        } else if (acceleration != NULL && gives != GIVES_NOTHING) {
            evaluate_field(&plans.items[i], trial, &field);
            if (gives == GIVES_ACCELERATION)
                add_lanes(trial->block->count, &field, acceleration);
            else
                add_force(force, trial, &field, acceleration);
        }
    }
}

Vec3 force_kick(const ForcePlan *plan, uint64_t key, Vec3 velocity)
{
    return vec3_add(vec3_multiply(velocity, plan->force->multiply), draw_vector(&plan->force->add, key, plan->counter));
}
