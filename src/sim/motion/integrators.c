#include "sim/motion/integrators.h"

#include "base/wide.h"
#include "sim/draws.h"
#include "sim/motion/paths.h"

#include <string.h>

typedef struct {
    Lanes position, velocity;
} State;

/* The rates of change of a State. */
typedef struct {
    Lanes velocity, acceleration;
} Rates;

static void evaluate(const Block *block, const EmitterPlan *plan, const State *state, float progress, Rates *rates)
{
    const Trial trial = {block, state != NULL ? &state->position : &block->position,
                         state != NULL ? &state->velocity : &block->velocity, progress};

    forces_evaluate(plan->emitter, plan->forces, &trial, &rates->velocity, &rates->acceleration);
}

/* out = from + rate * span * share. `out` may be `from`. */
static void advance(const Block *block, const Lanes *from, const Lanes *rate, float share, Lanes *out)
{
    size_t count = block->count;

    for (int axis = 0; axis < 3; axis++)
        for (size_t i = 0; i < count; i++)
            out->axis[axis][i] = from->axis[axis][i] + rate->axis[axis][i] * (block->span[i] * share);
}

static void try_rates(const Block *block, const Rates *rates, float share, State *state)
{
    advance(block, &block->position, &rates->velocity, share, &state->position);
    advance(block, &block->velocity, &rates->acceleration, share, &state->velocity);
}

static void apply_rates(Block *block, const Rates *rates, float share)
{
    advance(block, &block->position, &rates->velocity, share, &block->position);
    advance(block, &block->velocity, &rates->acceleration, share, &block->velocity);
}

static void add_rates(size_t count, const Rates *restrict added, float weight, Rates *restrict sum)
{
    for (int axis = 0; axis < 3; axis++) {
        for (size_t i = 0; i < count; i++) {
            sum->velocity.axis[axis][i] += weight * added->velocity.axis[axis][i];
            sum->acceleration.axis[axis][i] += weight * added->acceleration.axis[axis][i];
        }
    }
}

WIDE static void integrate_euler(Block *block, const EmitterPlan *plan)
{
    Rates rates;

    evaluate(block, plan, NULL, 0, &rates);
    apply_rates(block, &rates, 1);
}

/* Velocity first, then position by the new velocity. Whatever changes with time is read at `progress`. */
static inline void kick_then_drift(Block *block, const EmitterPlan *plan, float progress)
{
    Rates rates;

    evaluate(block, plan, NULL, progress, &rates);
    advance(block, &block->velocity, &rates.acceleration, 1, &block->velocity);
    forces_evaluate(plan->emitter, plan->forces, &(Trial){block, &block->position, &block->velocity, progress},
                    &rates.velocity, NULL);
    advance(block, &block->position, &rates.velocity, 1, &block->position);
}

WIDE static void integrate_symplectic(Block *block, const EmitterPlan *plan)
{
    kick_then_drift(block, plan, 0);
}

WIDE static void integrate_late_euler(Block *block, const EmitterPlan *plan)
{
    kick_then_drift(block, plan, 1);
}

/* Velocity Verlet: position by the mean of the old and the predicted velocity, then velocity by the mean of the old
 * and the new acceleration. The prediction keeps it second order under drag. */
WIDE static void integrate_verlet(Block *block, const EmitterPlan *plan)
{
    Rates before;
    Rates after;
    State state;

    evaluate(block, plan, NULL, 0, &before);
    advance(block, &block->velocity, &before.acceleration, 1, &state.velocity);
    advance(block, &before.velocity, &before.acceleration, 0.5F, &state.position);
    advance(block, &block->position, &state.position, 1, &state.position);
    evaluate(block, plan, &state, 1, &after);
    add_rates(block->count, &after, 1, &before);
    apply_rates(block, &before, 0.5F);
}

WIDE static void integrate_midpoint(Block *block, const EmitterPlan *plan)
{
    Rates rates;
    State state;

    evaluate(block, plan, NULL, 0, &rates);
    try_rates(block, &rates, 0.5F, &state);
    evaluate(block, plan, &state, 0.5F, &rates);
    apply_rates(block, &rates, 1);
}

WIDE static void integrate_rk4(Block *block, const EmitterPlan *plan)
{
    static const struct {
        float progress, weight;
    } stages[] = {{0.5F, 2}, {0.5F, 2}, {1, 1}};
    Rates rates;
    State state;

    evaluate(block, plan, NULL, 0, &rates);
    Rates sum = rates;
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        try_rates(block, &rates, stages[i].progress, &state);
        evaluate(block, plan, &state, stages[i].progress, &rates);
        add_rates(block->count, &rates, stages[i].weight, &sum);
    }
    apply_rates(block, &sum, 1.0F / 6);
}

static void (*const INTEGRATORS[])(Block *block, const EmitterPlan *plan) = {
    [INTEGRATOR_EULER] = integrate_euler,   [INTEGRATOR_SYMPLECTIC] = integrate_symplectic,
    [INTEGRATOR_VERLET] = integrate_verlet, [INTEGRATOR_MIDPOINT] = integrate_midpoint,
    [INTEGRATOR_RK4] = integrate_rk4,       [INTEGRATOR_LATE_EULER] = integrate_late_euler,
};

void block_load(Block *block, const EmitterPlan *plan, const Store *store, size_t first, size_t count)
{
    const Varied *mass = &plan->emitter->mass;
    float mobility = (float)(1 / mass->min);

    block->store = store;
    block->first = first;
    block->count = count;
    for (int axis = 0; axis < 3; axis++) {
        memcpy(block->position.axis[axis], store->position[axis] + first, count * sizeof(float));
        memcpy(block->velocity.axis[axis], store->velocity[axis] + first, count * sizeof(float));
    }
    for (size_t i = 0; i < count; i++)
        block->mobility[i] = mobility;
    for (size_t i = 0; !varied_is_constant(mass) && i < count; i++)
        block->mobility[i] = (float)(1 / draw_varied(mass, store->key[first + i], DRAW_MASS));
}

void block_integrate(Block *block, const EmitterPlan *plan)
{
    INTEGRATORS[plan->scene->integrator](block, plan);

    for (size_t i = 0; IS_PRESENT(&plan->emitter->path) && i < block->count; i++) {
        if (block->span[i] == 0)
            continue;

        ParticlePath path = particle_path_of(plan, block->store, block->first + i);
        double age = block->age[i];
        Vec3 moved = vec3_subtract(particle_path_offset(&path, age + block->span[i]), particle_path_offset(&path, age));
        lanes_set(&block->position, i, vec3_add(lanes_get(&block->position, i), moved));
    }
}

void block_whole_velocities(const Block *block, const EmitterPlan *plan, float progress, Lanes *velocities)
{
    const Trial trial = {block, &block->position, &block->velocity, progress};

    forces_evaluate(plan->emitter, plan->forces, &trial, velocities, NULL);
    for (size_t i = 0; IS_PRESENT(&plan->emitter->path) && i < block->count; i++) {
        ParticlePath path = particle_path_of(plan, block->store, block->first + i);

        lanes_set(velocities, i,
                  vec3_add(lanes_get(velocities, i), particle_path_velocity(&path, trial_age(&trial, i))));
    }
}
