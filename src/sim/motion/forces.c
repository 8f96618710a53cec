#include "sim/motion/forces.h"

#include "sim/gas/gas_run.h"
#include "sim/motion/flows.h"
#include "sim/tweens.h"

#include <string.h>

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
