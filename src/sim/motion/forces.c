#include "sim/motion/forces.h"

#include "base/random.h"
#include "sim/appearance.h"
#include "sim/birth/shapes.h"
#include "sim/gas/solver.h"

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

#define TINY_DISTANCE 1e-6F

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

WIDE static void gravity_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                               Lanes *restrict out)
{
    (void)strength;
    for (int axis = 0; axis < 3; axis++) {
        float acceleration = (float)vec3_component(plan->force->acceleration, axis);

        for (size_t i = 0; i < probe->block->count; i++)
            out->axis[axis][i] = acceleration;
    }
}

WIDE static void drag_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                            Lanes *restrict out)
{
    const Lanes *velocity = probe->velocity;
    float quadratic = (float)plan->force->quadratic;

    for (size_t i = 0; i < probe->block->count; i++) {
        float resistance = strength[i] + (quadratic > 0 ? quadratic * lanes_length(velocity, i) : 0);

        for (int axis = 0; axis < 3; axis++)
            out->axis[axis][i] = -resistance * velocity->axis[axis][i];
    }
}

/* From the force's centre, where it is at each particle's own moment, to the particle. */
static void offsets_from_center(const ForcePlan *plan, const Probe *probe, Lanes *restrict out)
{
    const Block *block = probe->block;
    float center[3] = {0};

    if (curve_is_constant(plan->center)) {
        vec3_store(center, curve_vector(plan->center, 0));
        for (int axis = 0; axis < 3; axis++)
            for (size_t i = 0; i < block->count; i++)
                out->axis[axis][i] = probe->position->axis[axis][i] - center[axis];
        return;
    }
    for (size_t i = 0; i < block->count; i++) {
        if (i == 0 || probe_offset(probe, i) != probe_offset(probe, i - 1))
            vec3_store(center, curve_vector(plan->center, block->step_clock + probe_offset(probe, i)));
        for (int axis = 0; axis < 3; axis++)
            out->axis[axis][i] = probe->position->axis[axis][i] - center[axis];
    }
}

/* Counter-clockwise round the axis, as long as the distance from it. */
static void tangents_round_axis(const ForcePlan *plan, const Probe *probe, Lanes *restrict out)
{
    const float *axis = plan->axis;

    offsets_from_center(plan, probe, out);
    for (size_t i = 0; i < probe->block->count; i++) {
        const float offset[3] = {out->axis[0][i], out->axis[1][i], out->axis[2][i]};

        out->axis[0][i] = axis[1] * offset[2] - axis[2] * offset[1];
        out->axis[1][i] = axis[2] * offset[0] - axis[0] * offset[2];
        out->axis[2][i] = axis[0] * offset[1] - axis[1] * offset[0];
    }
}

WIDE static void attractor_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                                 Lanes *restrict out)
{
    const Force *force = plan->force;
    size_t count = probe->block->count;
    float core = float_max((float)force->radius, TINY_DISTANCE);
    float per_reach = force->reach > 0 ? (float)(1 / force->reach) : 0;
    double power = force->falloff + 1; /* one more turns the offset into a direction */
    float distance[BLOCK_SIZE];
    float divisor[BLOCK_SIZE];

    offsets_from_center(plan, probe, out);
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

WIDE static void vortex_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                              Lanes *restrict out)
{
    float core = (float)plan->force->radius;

    tangents_round_axis(plan, probe, out);
    for (size_t i = 0; i < probe->block->count; i++) {
        float distance = float_max(lanes_length(out, i), core);
        lanes_scale(out, i, strength[i] * core / (distance * distance));
    }
}

static void set_lengths(size_t count, const float *restrict lengths, Lanes *restrict out)
{
    for (size_t i = 0; i < count; i++)
        lanes_scale(out, i, lengths[i] / float_max(lanes_length(out, i), TINY_DISTANCE));
}

static void radial_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out)
{
    offsets_from_center(plan, probe, out);
    set_lengths(probe->block->count, strength, out);
}

static void tangential_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                             Lanes *restrict out)
{
    tangents_round_axis(plan, probe, out);
    set_lengths(probe->block->count, strength, out);
}

/* Two waves on each axis, with a pace and phases cut from 16 bits each of one draw. */
WIDE static void wander_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                              Lanes *restrict out)
{
    const Block *block = probe->block;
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
            float turns = frequency * (0.7F + 0.6F * share * (float)draws[0][i]) * probe_age(probe, i);

            out->axis[axis][i] = strength[i] * (0.6F * maths_fast_sine(turns + share * (float)draws[1][i]) +
                                                0.4F * maths_fast_sine(2.3F * turns + share * (float)draws[2][i]));
        }
    }
}

/* separation.c has worked these out for the whole step. */
static void separation_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength,
                             Lanes *restrict out)
{
    const float *pushes = probe->block->pushes[plan->index] + 3 * probe->block->first;

    for (size_t i = 0; i < probe->block->count; i++)
        for (size_t axis = 0; axis < 3; axis++)
            out->axis[axis][i] = strength[i] * pushes[3 * i + axis];
}

static void gas_field(const ForcePlan *plan, const Probe *probe, const float *restrict strength, Lanes *restrict out)
{
    for (size_t i = 0; i < probe->block->count; i++)
        lanes_set(out, i, vec3_scale(gas_run_velocity(plan->gas, lanes_get(probe->position, i)), strength[i]));
}

typedef enum { GIVES_NOTHING, GIVES_ACCELERATION, GIVES_FORCE, GIVES_AIR_VELOCITY } Gives;

static const struct {
    Gives gives;
    ForceField *field;
    void (*prepare)(Arena *arena, ForcePlan *plan, const Timeline *timeline, uint64_t key);
} FORCE_KINDS[] = {
    [FORCE_GRAVITY] = {GIVES_ACCELERATION, gravity_field, NULL},
    [FORCE_DRAG] = {GIVES_FORCE, drag_field, NULL},
    [FORCE_WIND] = {GIVES_AIR_VELOCITY, wind_field, wind_prepare},
    [FORCE_ATTRACTOR] = {GIVES_ACCELERATION, attractor_field, NULL},
    [FORCE_VORTEX] = {GIVES_AIR_VELOCITY, vortex_field, NULL},
    [FORCE_RADIAL] = {GIVES_ACCELERATION, radial_field, NULL},
    [FORCE_TANGENTIAL] = {GIVES_ACCELERATION, tangential_field, NULL},
    [FORCE_CURL] = {GIVES_AIR_VELOCITY, curl_field, curl_prepare},
    [FORCE_WANDER] = {GIVES_ACCELERATION, wander_field, NULL},
    [FORCE_SEPARATION] = {GIVES_FORCE, separation_field, NULL},
    [FORCE_KICK] = {GIVES_NOTHING, NULL, NULL},
    [FORCE_GAS] = {GIVES_AIR_VELOCITY, gas_field, NULL},
};

/* Where an emitter is in its own axes, as a track. */
static const Curve *own_origin(Arena *arena)
{
    Curve *track = arena_allocate(arena, 1, sizeof *track);

    *track = (Curve){.keys = arena_allocate(arena, 1, sizeof(CurveKey)), .count = 1};
    return track;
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
                            .counter = draw_counter_for_force((int)force->type, seen[force->type]++),
                            .center = force->center.count > 0 ? &force->center : position,
                            .gas = gas};
        vec3_store(plan->axis, vec3_unit(force->axis));
        if (FORCE_KINDS[force->type].prepare != NULL)
            FORCE_KINDS[force->type].prepare(arena, plan, timeline, random_bits(key, plan->counter));
    }
    return (ForcePlans){plans, emitter->forces.count};
}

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

static void scale_over_life(const Curve *curve, const Probe *probe, Lanes *lanes)
{
    for (size_t i = 0; !curve_is_one(curve) && i < probe->block->count; i++)
        lanes_scale(lanes, i,
                    (float)curve_over_life(curve, probe_life_fraction(probe, i),
                                           probe->block->store->key[probe->block->first + i]));
}

static void steer(const Emitter *emitter, const Probe *probe, Lanes *velocity)
{
    for (size_t i = 0; i < probe->block->count; i++) {
        uint64_t key = probe->block->store->key[probe->block->first + i];
        double fraction = probe_life_fraction(probe, i);

        lanes_scale(velocity, i, (float)pace_at(emitter, key, fraction));
        if (emitter->tween.turn.source != NULL)
            lanes_set(velocity, i,
                      vec3_turn_round_z(lanes_get(velocity, i), maths_degrees(turn_at(emitter, key, fraction))));
    }
}

static void evaluate_field(const ForcePlan *plan, const Probe *probe, Lanes *out)
{
    const Block *block = probe->block;
    const Varied *varied = &plan->force->strength;
    float strength[BLOCK_SIZE];

    for (size_t i = 0; i < BLOCK_SIZE; i++)
        strength[i] = (float)varied->min;
    for (size_t i = 0; !varied_is_constant(varied) && i < block->count; i++)
        strength[i] = (float)draw_varied(varied, block->store->key[block->first + i], plan->counter);

    FORCE_KINDS[plan->force->type].field(plan, probe, strength, out);
    scale_over_life(&plan->force->over_life, probe, out);
}

static void add_lanes(size_t count, const Lanes *restrict added, Lanes *restrict sum)
{
    for (int axis = 0; axis < 3; axis++)
        for (size_t i = 0; i < count; i++)
            sum->axis[axis][i] += added->axis[axis][i];
}

static void add_force(const Force *force, const Probe *probe, Lanes *restrict field, Lanes *restrict acceleration)
{
    const Block *block = probe->block;
    float coupling = (float)force->coupling;

    for (int axis = 0; axis < 3; axis++) {
        for (size_t i = 0; coupling > 0 && i < block->count; i++)
            field->axis[axis][i] = coupling * (field->axis[axis][i] - probe->velocity->axis[axis][i]);
        for (size_t i = 0; i < block->count; i++)
            acceleration->axis[axis][i] += block->mobility[i] * field->axis[axis][i];
    }
}

WIDE void forces_evaluate(const Emitter *emitter, ForcePlans plans, const Probe *probe, Lanes *restrict velocity,
                          Lanes *restrict acceleration)
{
    Lanes field;

    *velocity = *probe->velocity;
    if (emitter_steers(emitter))
        steer(emitter, probe, velocity);
    if (acceleration != NULL)
        memset(acceleration, 0, sizeof *acceleration);

    for (size_t i = 0; i < plans.count; i++) {
        const Force *force = plans.items[i].force;
        Gives gives = FORCE_KINDS[force->type].gives;

        if (force_carries(force)) {
            evaluate_field(&plans.items[i], probe, &field);
            add_lanes(probe->block->count, &field, velocity);
        } else if (acceleration != NULL && gives != GIVES_NOTHING) {
            evaluate_field(&plans.items[i], probe, &field);
            if (gives == GIVES_ACCELERATION)
                add_lanes(probe->block->count, &field, acceleration);
            else
                add_force(force, probe, &field, acceleration);
        }
    }
}

Vec3 force_kick(const ForcePlan *plan, uint64_t key, Vec3 velocity)
{
    return vec3_add(vec3_multiply(velocity, plan->force->multiply), draw_vector(&plan->force->add, key, plan->counter));
}
