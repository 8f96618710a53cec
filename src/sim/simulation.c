#include "sim/simulation.h"

#include "scene/limits.h"
#include "scene/model/view.h"
#include "sim/birth/launch.h"
#include "sim/birth/schedule.h"
#include "sim/gas/solver.h"
#include "sim/motion/step.h"
#include "sim/sample.h"

Vec3 aim_direction(const Emitter *emitter, const ParticleGroup *group, size_t index)
{
    const Vec3 right = {1, 0, 0};

    if (emitter->align == ALIGN_VELOCITY)
        return vec3_unit_or(vec3_load(group->particles.items[index].velocity), right);
    if (emitter->align != ALIGN_LAUNCH)
        return right;

    const Launch *launch = &group->launches.items[index];
    Vec3 unturned = {sqrt(maths_max(1 - (double)launch->rise * launch->rise, 0)), 0, launch->rise};
    return vec3_turn_round_z(unturned, maths_degrees(launch->heading));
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

void aim_sprites(const Scene *scene, Snapshot *snapshot)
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
    EmitterState *preview; /* the copy for times between steps */
    GasRun *gas;           /* NULL if the scene has none */
    Monitor monitor;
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

Simulation *simulation_create(const Scene *scene, int threads)
{
    Simulation *simulation = memory_allocate(1, sizeof *simulation);

    simulation->scene = scene;
    simulation->timeline = timeline_of(scene);
    simulation->workers = workers_create(threads - 1);
    simulation->gas = scene->gas.enabled ? gas_run_create(scene, simulation->workers) : NULL;
    simulation->plans = plans_create(&simulation->arena, scene, simulation->gas, false);
    simulation->run = arena_allocate(&simulation->arena, scene->emitters.count, sizeof(EmitterState));
    simulation->preview = arena_allocate(&simulation->arena, scene->emitters.count, sizeof(EmitterState));
    restart(simulation);
    return simulation;
}

void simulation_keep_launches(Simulation *simulation)
{
    simulation->plans = plans_create(&simulation->arena, simulation->scene, simulation->gas, true);
    restart(simulation);
}

void simulation_destroy(Simulation *simulation)
{
    if (simulation == NULL)
        return;
    clear_states(simulation, simulation->run);
    clear_states(simulation, simulation->preview);
    gas_run_destroy(simulation->gas);
    workers_destroy(simulation->workers);
    arena_free(&simulation->arena);
    free(simulation);
}

typedef struct {
    const Simulation *simulation;
    EmitterState *states;
    Ticks from, to;
    size_t population; /* alive or waiting, in all emitters */
    Error *error;
} Tick;

/* A pool's waiting births are its living particles' next lives, so those count once. */
static size_t population_of(const Tick *tick, size_t index)
{
    const EmitterState *state = &tick->states[index];

    return state->schedule.waiting.count + (tick->simulation->plans[index].emitter->pool.count > 0 ? 0 : state->alive);
}

/* How many births may wait in one emitter's schedule, counting those that already do. */
static size_t room_in(const Tick *tick, size_t index)
{
    size_t others = tick->population - tick->states[index].schedule.waiting.count;

    return others < LIMIT_PARTICLES ? LIMIT_PARTICLES - others : 0;
}

static bool fail_crowded(const Tick *tick, Place place, const char *name)
{
    return FAIL_AT(
        tick->error, place,
        "at %.6g s the emitter '%s' takes the scene past the limit of %d particles; lower its births or its 'life'",
        ticks_to_seconds(tick->to), name, LIMIT_PARTICLES);
}

static bool launch_births(const Tick *tick, size_t index, const Birth *births, size_t count)
{
    const EmitterPlan *plan = &tick->simulation->plans[index];
    EmitterState *state = &tick->states[index];

    if ((state->alive + count) * plan->layout.history_length > LIMIT_TRAIL_POINTS)
        return FAIL_AT(
            tick->error, plan->emitter->source->place,
            "at %.6g s the emitter '%s' passes the limit of %d trail points; lower its births or the trail's 'points'",
            ticks_to_seconds(tick->to), plan->emitter->name, LIMIT_TRAIL_POINTS);

    launch_all(plan, &state->store, births, count, state->born, tick->simulation->workers);
    if (plan->emitter->cycle.head_start.source != NULL)
        head_start_apply(plan, &state->store, state->store.count - count, tick->from);
    state->born += count;
    return true;
}

static bool give_birth(const Tick *tick, size_t index)
{
    const EmitterPlan *plan = &tick->simulation->plans[index];
    EmitterState *state = &tick->states[index];
    const CapStep step = {plan, &state->store, &state->schedule, tick->from, tick->to, room_in(tick, index)};
    bool capped = plan->emitter->max_alive > 0 && !emitter_counts_steps(plan->emitter); /* a meter has its own cap */
    Births admitted = {0};
    size_t count = 0;

    bool fits = schedule_advance(&state->schedule, plan, tick->to, step.room);
    const Birth *due = schedule_take_due(&state->schedule, tick->to, &count);
    fits = fits && (!capped || cap_admit(&step, due, count, &admitted));

    bool ok = !fits    ? fail_crowded(tick, plan->emitter->source->place, plan->emitter->name)
              : capped ? launch_births(tick, index, admitted.items, admitted.count)
                       : launch_births(tick, index, due, count);
    free(admitted.items);
    schedule_trim(&state->schedule);
    return ok;
}

static bool feed_children(Tick *tick, const Emitter *parent, const Events *events)
{
    for (size_t i = 0; i < events->count; i++) {
        const SubEmitter *sub = &parent->sub_emitters.items[events->items[i].link];
        Schedule *schedule = &tick->states[sub->target].schedule;
        size_t before = schedule->waiting.count;

        if (!event_schedule(&events->items[i], sub, &tick->simulation->plans[sub->target], schedule,
                            room_in(tick, sub->target)))
            return fail_crowded(tick, sub->source->place, sub->emitter);
        tick->population += schedule->waiting.count - before;
    }
    return true;
}

static bool step_emitter(Tick *tick, size_t index)
{
    const EmitterPlan *plan = &tick->simulation->plans[index];
    const Emitter *emitter = plan->emitter;
    EmitterState *state = &tick->states[index];
    size_t before = population_of(tick, index);

    if (!give_birth(tick, index))
        return false;

    StepResult result = step_particles(plan, &state->store, tick->from, tick->to, tick->simulation->workers);
    state->alive = result.alive;
    tick->population += population_of(tick, index) - before;

    bool ok = true;
    if (result.blew_up)
        ok = FAIL_AT(tick->error, node_place_of(emitter->source, "forces"),
                     "the emitter '%s' blew up at %.6g s: its particles' motion grew without bound; weaken its forces "
                     "or raise 'step_rate'",
                     emitter->name, ticks_to_seconds(tick->to));
    else if (result.overflowed)
        ok = fail_crowded(tick, node_place_of(emitter->source, "sub_emitters"), emitter->name);
    ok = ok && feed_children(tick, emitter, &result.events);
    free(result.events.items);

    /* Sweeping costs as much as a step, so the dead are left to gather. */
    if (state->store.count - state->alive > state->store.count / 8)
        store_sweep(&state->store, tick->to);
    return ok;
}

/* The particles have moved in the gas as it was, and now feed it from where they have got to. */
static bool step_gas(const Tick *tick)
{
    const Simulation *simulation = tick->simulation;
    GasStep step = {.from = tick->from, .to = tick->to};
    Snapshot scratch = {.groups = memory_allocate(1, sizeof(ParticleGroup)), .group_count = 1};

    for (size_t i = 0; i < simulation->scene->emitters.count; i++) {
        const EmitterPlan *plan = &simulation->plans[i];

        if (plan->emitter->feeds.enabled) {
            sample_group(plan, &tick->states[i].store, tick->to, scratch.groups, simulation->workers);
            gas_sources_add(&step.sources, &plan->emitter->feeds, scratch.groups);
        }
    }

    bool ok = tick->states == simulation->run ? gas_run_step(simulation->gas, &step, simulation->next_step, tick->error)
                                              : gas_run_preview(simulation->gas, &step, tick->error);
    free(step.sources.items);
    snapshot_free(&scratch);
    return ok;
}

static bool step_to(const Simulation *simulation, EmitterState *states, Ticks to, Error *error)
{
    const Scene *scene = simulation->scene;
    Tick tick = {simulation, states, simulation->time, to, 0, error};
    bool ok = monitor_check(simulation->monitor, error);

    for (size_t i = 0; i < scene->emitters.count; i++)
        tick.population += population_of(&tick, i);
    for (size_t i = 0; ok && i < scene->emitters.count; i++)
        ok = step_emitter(&tick, scene->parents_first[i]);
    return ok && (simulation->gas == NULL || step_gas(&tick));
}

void simulation_set_monitor(Simulation *simulation, Monitor monitor)
{
    simulation->monitor = monitor;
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

static bool make_preview(Simulation *simulation, Ticks time, Error *error)
{
    for (size_t i = 0; i < simulation->scene->emitters.count; i++) {
        const EmitterState *run = &simulation->run[i];
        EmitterState *preview = &simulation->preview[i];

        store_copy(&preview->store, &run->store);
        schedule_copy(&preview->schedule, &run->schedule);
        preview->born = run->born;
        preview->alive = run->alive;
    }
    return step_to(simulation, simulation->preview, time, error);
}

bool simulation_sample(Simulation *simulation, Ticks time, Snapshot *snapshot, Error *error)
{
    size_t count = simulation->scene->emitters.count;

    if (!simulation_advance(simulation, time, error) ||
        (time > simulation->time && !make_preview(simulation, time, error)))
        return false;

    if (snapshot->group_count != count) {
        snapshot_free(snapshot);
        *snapshot = (Snapshot){.groups = memory_allocate(count, sizeof(ParticleGroup)), .group_count = count};
    }
    snapshot->time = ticks_to_seconds(time);
    snapshot->clock = timeline_clock(&simulation->timeline, time);

    const EmitterState *states = time > simulation->time ? simulation->preview : simulation->run;
    for (size_t i = 0; i < count; i++)
        sample_group(&simulation->plans[i], &states[i].store, time, &snapshot->groups[i], simulation->workers);
    if (simulation->gas != NULL)
        gas_run_sample(simulation->gas, states == simulation->preview, &snapshot->gas);
    aim_sprites(simulation->scene, snapshot);
    return true;
}

size_t simulation_state_bytes(const Simulation *simulation)
{
    size_t bytes = 0;

    for (size_t i = 0; i < simulation->scene->emitters.count; i++)
        bytes += simulation->run[i].store.count * store_row_bytes(&simulation->run[i].store);
    return bytes;
}
