#include "sim/simulation.h"

#include "base/hash.h"
#include "scene/limits.h"
#include "sim/birth/launch.h"
#include "sim/gas/solver.h"
#include "sim/motion/step.h"
#include "sim/sample.h"

typedef struct {
    Store store;
    Schedule schedule;
    uint64_t born;
    size_t alive;
} EmitterState;

struct Simulation {
    const Scene *scene;
    const EmitterPlan *plans;
    Timeline timeline;
    Workers *workers;
    int64_t next_step; /* step 0 ends at time 0, and holds just the births of that moment */
    Ticks time;
    EmitterState *run;
    EmitterState *partial; /* a copy, which takes part of a step to reach a time between two */
    GasRun *gas;           /* NULL if the scene has none */
    Monitor monitor;
    SimulationCache *cache; /* or NULL */
    uint64_t key;           /* in that */
    Arena arena;
};

static void clear_states(const Simulation *simulation, EmitterState *states)
{
    for (size_t i = 0; i < simulation->scene->emitters.count; i++) {
        store_free(&states[i].store);
        schedule_free(&states[i].schedule);
        states[i] = (EmitterState){.store.layout = simulation->plans[i].layout};
    }
}

static void restart(Simulation *simulation)
{
    clear_states(simulation, simulation->run);
    if (simulation->gas != NULL)
        gas_run_restart(simulation->gas);
    simulation->next_step = 0;
    simulation->time = -1;
}

Simulation *simulation_create(const Scene *scene, SimulationOptions options)
{
    Simulation *simulation = memory_allocate(1, sizeof *simulation);

    simulation->scene = scene;
    simulation->timeline = timeline_of(scene);
    simulation->monitor = options.monitor;
    simulation->cache = options.cache;
    simulation->key = options.cache != NULL ? hash_number(simulation_key(scene), options.keeps_launches) : 0;
    simulation->workers = workers_create(options.threads - 1);
    simulation->gas = scene->gas.enabled ? gas_run_create(scene, simulation->workers) : NULL;
    simulation->plans = plans_create(&simulation->arena, scene, simulation->gas, options.keeps_launches);
    simulation->run = arena_allocate(&simulation->arena, scene->emitters.count, sizeof(EmitterState));
    simulation->partial = arena_allocate(&simulation->arena, scene->emitters.count, sizeof(EmitterState));
    restart(simulation);
    return simulation;
}

void simulation_destroy(Simulation *simulation)
{
    if (simulation == NULL)
        return;
    clear_states(simulation, simulation->run);
    clear_states(simulation, simulation->partial);
    gas_run_destroy(simulation->gas);
    workers_destroy(simulation->workers);
    arena_free(&simulation->arena);
    free(simulation);
}

/* One step of all the emitters and the gas. */
typedef struct {
    const Simulation *simulation;
    EmitterState *states;
    Ticks from, to;
    size_t population; /* alive or waiting, in all emitters */
    Error *error;
} SceneStep;

/* A pool's waiting births are its living particles' next lives, so those count once. */
static size_t population_of(const SceneStep *step, size_t index)
{
    const EmitterState *state = &step->states[index];

    return state->schedule.waiting.count + (step->simulation->plans[index].emitter->pool.count > 0 ? 0 : state->alive);
}

/* How many births may wait in one emitter's schedule, counting those that already do. */
static size_t room_in(const SceneStep *step, size_t index)
{
    size_t others = step->population - step->states[index].schedule.waiting.count;

    return others < LIMIT_PARTICLES ? LIMIT_PARTICLES - others : 0;
}

static bool fail_past_particle_limit(const SceneStep *step, Place place, const char *name)
{
    return FAIL_AT(
        step->error, place,
        "at %.6g s the emitter '%s' takes the scene past the limit of %d particles; lower its births or its 'life'",
        ticks_to_seconds(step->to), name, LIMIT_PARTICLES);
}

static bool launch_births(const SceneStep *step, size_t index, const Birth *births, size_t count)
{
    const EmitterPlan *plan = &step->simulation->plans[index];
    EmitterState *state = &step->states[index];

    if ((state->alive + count) * plan->layout.history_length > LIMIT_TRAIL_POINTS)
        return FAIL_AT(
            step->error, plan->emitter->source->place,
            "at %.6g s the emitter '%s' passes the limit of %d trail points; lower its births or the trail's 'points'",
            ticks_to_seconds(step->to), plan->emitter->name, LIMIT_TRAIL_POINTS);

    launch_all(plan, &state->store, births, count, state->born, step->simulation->workers);
    if (IS_PRESENT(&plan->emitter->cycle.head_start))
        head_start_apply(plan, &state->store, state->store.count - count, step->from);
    state->born += count;
    return true;
}

static bool give_birth(const SceneStep *step, size_t index)
{
    const EmitterPlan *plan = &step->simulation->plans[index];
    EmitterState *state = &step->states[index];
    const CapStep cap = {plan, &state->store, &state->schedule, step->from, step->to, room_in(step, index)};
    bool capped = plan->emitter->max_alive > 0 && !emitter_counts_steps(plan->emitter); /* a counter caps itself */
    Births admitted = {0};
    size_t count = 0;

    bool fits = schedule_advance(&state->schedule, plan, step->to, cap.room);
    const Birth *due = schedule_take_due(&state->schedule, step->to, &count);
    fits = fits && (!capped || cap_admit(&cap, due, count, &admitted));

    bool ok = !fits    ? fail_past_particle_limit(step, plan->emitter->source->place, plan->emitter->name)
              : capped ? launch_births(step, index, admitted.items, admitted.count)
                       : launch_births(step, index, due, count);
    free(admitted.items);
    schedule_trim(&state->schedule);
    return ok;
}

static bool schedule_offspring(SceneStep *step, const Emitter *parent, const Events *events)
{
    for (size_t i = 0; i < events->count; i++) {
        const SubEmitter *sub = &parent->sub_emitters.items[events->items[i].link];
        Schedule *schedule = &step->states[sub->target].schedule;
        size_t before = schedule->waiting.count;

        if (!event_schedule(&events->items[i], sub, &step->simulation->plans[sub->target], schedule,
                            room_in(step, sub->target)))
            return fail_past_particle_limit(step, sub->source->place, sub->emitter);
        step->population += schedule->waiting.count - before;
    }
    return true;
}

static bool step_emitter(SceneStep *step, size_t index)
{
    const EmitterPlan *plan = &step->simulation->plans[index];
    const Emitter *emitter = plan->emitter;
    EmitterState *state = &step->states[index];
    size_t before = population_of(step, index);

    if (!give_birth(step, index))
        return false;

    StepResult result = step_particles(plan, &state->store, step->from, step->to, step->simulation->workers);
    state->alive = result.alive;
    step->population += population_of(step, index) - before;

    bool ok = true;
    if (result.blew_up)
        ok = FAIL_AT(step->error, node_place_of(emitter->source, "forces"),
                     "the emitter '%s' blew up at %.6g s: its particles' motion grew without bound; weaken its forces "
                     "or raise 'step_rate'",
                     emitter->name, ticks_to_seconds(step->to));
    else if (result.overflowed)
        ok = fail_past_particle_limit(step, node_place_of(emitter->source, "sub_emitters"), emitter->name);
    ok = ok && schedule_offspring(step, emitter, &result.events);
    free(result.events.items);

    /* Removing the dead costs as much as a step, so it waits until they fill an eighth of the rows. */
    if (state->store.count - state->alive > state->store.count / 8)
        store_sweep(&state->store, step->to);
    return ok;
}

/* The particles have moved in the gas as it was, and now feed it from where they have got to. */
static bool step_gas(const SceneStep *step)
{
    const Simulation *simulation = step->simulation;
    GasStep gas_step = {.from = step->from, .to = step->to};
    Snapshot scratch = {.groups = memory_allocate(1, sizeof(ParticleGroup)), .group_count = 1};

    for (size_t i = 0; i < simulation->scene->emitters.count; i++) {
        const EmitterPlan *plan = &simulation->plans[i];

        if (plan->emitter->feeds.enabled) {
            sample_group(plan, &step->states[i].store, step->to, scratch.groups, simulation->workers);
            gas_sources_add(&gas_step.sources, &plan->emitter->feeds, scratch.groups);
        }
    }

    bool ok = step->states == simulation->run
                  ? gas_run_step(simulation->gas, &gas_step, simulation->next_step, step->error)
                  : gas_run_partial_step(simulation->gas, &gas_step, step->error);
    free(gas_step.sources.items);
    snapshot_free(&scratch);
    return ok;
}

static bool step_to(const Simulation *simulation, EmitterState *states, Ticks to, Error *error)
{
    const Scene *scene = simulation->scene;
    SceneStep step = {simulation, states, simulation->time, to, 0, error};
    bool ok = monitor_check(simulation->monitor, error);

    for (size_t i = 0; i < scene->emitters.count; i++)
        step.population += population_of(&step, i);
    for (size_t i = 0; ok && i < scene->emitters.count; i++)
        ok = step_emitter(&step, scene->parents_first[i]);
    return ok && (simulation->gas == NULL || step_gas(&step));
}

bool simulation_advance(Simulation *simulation, Ticks time, Error *error)
{
    Monitor monitor = simulation->monitor;
    bool ok = true;

    simulation->monitor.warming_up = NULL;
    if (time < simulation->time)
        restart(simulation);

    for (Ticks next; ok && (next = timeline_step_time(&simulation->timeline, simulation->next_step)) <= time;
         simulation->next_step++) {
        ok = step_to(simulation, simulation->run, next, error);
        simulation->time = next;
        if (monitor.warming_up != NULL && next < time)
            monitor.warming_up(monitor.context, next / time);
    }
    if (monitor.warming_up != NULL)
        monitor.warming_up(monitor.context, 1);
    return ok;
}

static bool take_partial_step(Simulation *simulation, Ticks time, Error *error)
{
    for (size_t i = 0; i < simulation->scene->emitters.count; i++) {
        const EmitterState *run = &simulation->run[i];
        EmitterState *partial = &simulation->partial[i];

        store_copy(&partial->store, &run->store);
        schedule_copy(&partial->schedule, &run->schedule);
        partial->born = run->born;
        partial->alive = run->alive;
    }
    return step_to(simulation, simulation->partial, time, error);
}

/* NULL if there is no room. `gas` is as it was sampled from the same state. */
static const CachedState *add_to_cache(const Simulation *simulation, const EmitterState *states, Ticks time,
                                       const Volume *gas)
{
    size_t count = simulation->scene->emitters.count;
    size_t bytes = sizeof(CachedState) + volume_cell_count(gas) * VOLUME_CELL_BYTES;

    for (size_t i = 0; i < count; i++)
        bytes += sizeof(Store) + states[i].store.count * store_row_bytes(&states[i].store);

    CachedState *cached = simulation_cache_add(simulation->cache, simulation->key, time, (double)bytes);
    if (cached == NULL)
        return NULL;
    cached->stores = memory_allocate(count, sizeof *cached->stores);
    cached->store_count = count;
    for (size_t i = 0; i < count; i++)
        sample_freeze(&simulation->plans[i], &states[i].store, time, &cached->stores[i], simulation->workers);
    if (simulation->gas != NULL)
        volume_copy(&cached->gas, gas);
    return cached;
}

bool simulation_sample(Simulation *simulation, Ticks time, Snapshot *snapshot, Error *error)
{
    size_t count = simulation->scene->emitters.count;
    SimulationCache *cache = simulation->cache;
    const CachedState *cached = cache != NULL ? simulation_cache_find(cache, simulation->key, time) : NULL;

    if (cached != NULL ? !monitor_check(simulation->monitor, error)
                       : !simulation_advance(simulation, time, error) ||
                             (time > simulation->time && !take_partial_step(simulation, time, error)))
        return false;

    if (snapshot->group_count != count) {
        snapshot_free(snapshot);
        *snapshot = (Snapshot){.groups = memory_allocate(count, sizeof(ParticleGroup)), .group_count = count};
    }
    snapshot->time = ticks_to_seconds(time);
    snapshot->clock = timeline_clock(&simulation->timeline, time);

    const EmitterState *states = time > simulation->time ? simulation->partial : simulation->run;
    if (simulation->gas != NULL && cached != NULL)
        volume_copy(&snapshot->gas, &cached->gas);
    else if (simulation->gas != NULL)
        gas_run_sample(simulation->gas, states == simulation->partial, &snapshot->gas);
    if (cache != NULL && cached == NULL)
        cached = add_to_cache(simulation, states, time, &snapshot->gas);

    for (size_t i = 0; i < count; i++)
        sample_group(&simulation->plans[i], cached != NULL ? &cached->stores[i] : &states[i].store, time,
                     &snapshot->groups[i], simulation->workers);
    sample_aim_sprites(simulation->scene, snapshot);
    return true;
}

size_t simulation_state_bytes(const Simulation *simulation)
{
    size_t bytes = 0;

    for (size_t i = 0; i < simulation->scene->emitters.count; i++)
        bytes += simulation->run[i].store.count * store_row_bytes(&simulation->run[i].store);
    return bytes;
}
