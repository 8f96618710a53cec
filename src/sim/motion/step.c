#include "sim/motion/step.h"

#include "base/wide.h"
#include "scene/limits.h"
#include "scene/model/view.h"
#include "sim/appearance.h"
#include "sim/motion/integrators.h"
#include "sim/space.h"

#include <string.h>

#define LARGEST_SANE 1e12F

/* What all the threads share. */
typedef struct {
    const EmitterPlan *plan;
    Store *store;
    Ticks from, to;
    View view_before, view_after;
    float **pushes;
    StepResult *results; /* one for each chunk */
    size_t most_events;  /* in one chunk */
} Step;

/* A block on its way through the step. Kicks cut the way into substeps. */
typedef struct {
    const Step *step;
    Block block;
    Ticks reached[BLOCK_SIZE]; /* where each particle's next substep starts */
    Ticks until[BLOCK_SIZE];   /* and ends */
    StepResult *result;
} BlockStep;

/* One particle's substep, for the features that look at particles one by one. */
typedef struct {
    size_t row;
    Ticks from, to;
    Flight flight;
    Trajectory trajectory;
    bool touched;
} Substep;

static ParticleState substep_at(const Substep *substep, Ticks time)
{
    double seconds = ticks_to_seconds(time - substep->from);

    return substep->touched ? trajectory_at(&substep->flight, &substep->trajectory, seconds)
                            : flight_at(&substep->flight, seconds);
}

static Ticks substep_time(const Substep *substep, double seconds)
{
    return maths_clamp(substep->from + ticks_from_seconds(seconds), substep->from + 1, substep->to);
}

static void apply_trajectory(BlockStep *block_step, size_t i, Substep *substep, Vec3 unhindered_velocity)
{
    const EmitterPlan *plan = block_step->step->plan;
    Store *store = block_step->step->store;
    const Trajectory *trajectory = &substep->trajectory;
    Block *block = &block_step->block;
    uint32_t *contacts = &store->contacts[substep->row];

    for (int k = 0; k < trajectory->impact_count && *contacts + 1 < CONTACT_STUCK; k++)
        events_trigger(&block_step->result->events, plan, store, substep->row, WHEN_COLLISION, (*contacts)++,
                       substep_time(substep, trajectory->impacts[k].time), trajectory->impacts[k]);

    /* The contact changed the whole velocity; only the particle's own part of it can take the change. */
    Vec3 velocity = trajectory->end.velocity;
    if (plan->carried) {
        double fraction = store_life_fraction(store, substep->row, substep->to);
        double factor = speed_factor_at(plan->emitter, store->key[substep->row], fraction);
        Vec3 change =
            vec3_turn_round_z(vec3_subtract(velocity, unhindered_velocity),
                              maths_degrees(-turn_degrees_at(plan->emitter, store->key[substep->row], fraction)));

        velocity = vec3_along(lanes_get(&block->velocity, i), change, fabs(factor) > 1e-3 ? 1 / factor : 0);
    }
    lanes_set(&block->position, i, trajectory->end.position);
    lanes_set(&block->velocity, i, trajectory->ending == RESPONSE_STICK ? (Vec3){0} : velocity);

    if (trajectory->ending == RESPONSE_STICK)
        *contacts |= CONTACT_STUCK;
    if (trajectory->ending == RESPONSE_DIE)
        substep->to = store->death[substep->row] = substep_time(substep, trajectory->end.time);
}

static void remember_trail(const Step *step, const Substep *substep)
{
    Ticks birth = step->store->birth[substep->row];
    Ticks interval = trail_interval(step->plan->emitter, step->store, substep->row);
    double last = floor((substep->to - birth) / interval);
    double first =
        maths_max(floor((substep->from - birth) / interval), last - (double)step->store->layout.history_length) + 1;

    for (uint64_t number = (uint64_t)first; number <= (uint64_t)last; number++) {
        Ticks time = birth + (double)number * interval;

        trail_remember(step->store, substep->row, number,
                       space_world_position(step->plan, time, substep_at(substep, time).position));
    }
}

static void emit_along_path(const Step *step, const Substep *substep, StepResult *result)
{
    const Emitter *emitter = step->plan->emitter;
    Ticks birth = step->store->birth[substep->row];

    for (size_t link = 0; link < emitter->sub_emitters.count; link++) {
        double rate = emitter->sub_emitters.items[link].rate;

        for (uint64_t number = (uint64_t)(ticks_to_seconds(substep->from - birth) * rate);
             rate > 0 && !result->overflowed; number++) {
            Ticks time = birth + ticks_from_seconds((double)number / rate);

            if (time > substep->to || time >= step->store->death[substep->row])
                break;
            if (time > substep->from)
                events_add(&result->events, step->plan, step->store, substep->row, link, number - 1, time,
                           substep_at(substep, time));
            result->overflowed = result->events.count > step->most_events;
        }
    }
}

static bool is_in_view(const Step *step, const View *view, size_t row, Ticks time, Vec3 position)
{
    const Scene *scene = step->plan->scene;
    Vec3 local = view_local(view, space_world_position(step->plan, time, position));
    Particle particle;

    appearance_of_row(step->plan->emitter, step->store, row, time, &particle);
    double radius = particle_reach(&particle, &step->plan->emitter->sprite) *
                    space_size_factor(step->plan, step->store->birth[row], time);
    return view_sees(view, local, radius * view_units_per_size(view, scene, step->plan->emitter, local.z));
}

/* Deals with what happens to one particle on its way: collisions, leaving the view, its trail and its offspring. */
static void follow_substep(BlockStep *block_step, size_t i, ParticleState start, ParticleState end)
{
    const Step *step = block_step->step;
    const EmitterPlan *plan = step->plan;
    Substep substep;

    substep.row = block_step->block.first + i;
    substep.from = block_step->reached[i];
    substep.to = block_step->until[i];
    bool stuck = store_is_stuck(step->store, substep.row);
    if (stuck)
        start.velocity = end.velocity = (Vec3){0};
    substep.flight = flight_between(start, end);
    substep.touched = !stuck && flight_collide(&substep.flight, plan->surfaces, ticks_to_seconds(plan->timeline.step),
                                               &substep.trajectory);

    if (substep.touched)
        apply_trajectory(block_step, i, &substep, end.velocity);
    if (plan->emitter->death.leaves_view &&
        !is_in_view(step, &step->view_after, substep.row, substep.to, lanes_get(&block_step->block.position, i)) &&
        is_in_view(step, &step->view_before, substep.row, substep.from, start.position))
        step->store->death[substep.row] = substep.to;
    if (plan->layout.history_length > 0)
        remember_trail(step, &substep);
    if (plan_has_trigger(plan, WHEN_PATH))
        emit_along_path(step, &substep, block_step->result);
}

static void move_and_follow(BlockStep *block_step)
{
    const EmitterPlan *plan = block_step->step->plan;
    Block *block = &block_step->block;
    Lanes position_before = block->position;
    Lanes velocity_before;
    Lanes velocity_after;

    block_whole_velocities(block, plan, 0, &velocity_before);
    block_integrate(block, plan);
    block_whole_velocities(block, plan, 1, &velocity_after);

    for (size_t i = 0; i < block->count; i++) {
        double span = ticks_to_seconds(block_step->until[i] - block_step->reached[i]);

        if (span > 0)
            follow_substep(block_step, i,
                           (ParticleState){0, lanes_get(&position_before, i), lanes_get(&velocity_before, i)},
                           (ParticleState){span, lanes_get(&block->position, i), lanes_get(&velocity_after, i)});
    }
}

/* Cuts each substep short at the particle's death or the end of the step, and gives it to the block in seconds. */
WIDE static void measure_substeps(BlockStep *block_step)
{
    const Step *step = block_step->step;
    Block *block = &block_step->block;
    const Ticks *birth = step->store->birth + block->first;
    const Ticks *death = step->store->death + block->first;
    const Ticks from = step->from;
    const Ticks to = step->to;
    const double seconds_per_tick = 1 / TICKS_PER_SECOND;

    for (size_t i = 0; i < block->count; i++) {
        Ticks reached = block_step->reached[i];

        block_step->until[i] = maths_max(maths_min(maths_min(block_step->until[i], to), death[i]), reached);
        block->offset[i] = (float)((reached - from) * seconds_per_tick);
        block->age[i] = (float)((reached - birth[i]) * seconds_per_tick);
        block->span[i] = (float)((block_step->until[i] - reached) * seconds_per_tick);
    }
}

/* Moves each particle from `reached` to `until`. */
static void travel(BlockStep *block_step)
{
    const Step *step = block_step->step;
    const EmitterPlan *plan = step->plan;
    Block *block = &block_step->block;

    measure_substeps(block_step);
    for (size_t i = 0; plan->layout.contacts && i < block->count; i++)
        block->span[i] = store_is_stuck(step->store, block->first + i) ? 0 : block->span[i];

    if (plan->surfaces.count > 0 || plan->layout.history_length > 0 || plan->emitter->death.leaves_view ||
        plan_has_trigger(plan, WHEN_PATH))
        move_and_follow(block_step);
    else
        block_integrate(block, plan);
    memcpy(block_step->reached, block_step->until, block->count * sizeof(Ticks));
}

static void travel_to_kick(BlockStep *block_step, const ForcePlan *kick)
{
    const Step *step = block_step->step;
    const Store *store = step->store;
    Block *block = &block_step->block;
    bool is_due[BLOCK_SIZE] = {false};
    bool any_due = false;

    /* Only those kicked in this step stop on the way, so the others' steps stay whole. */
    for (size_t i = 0; i < block->count; i++) {
        size_t row = block->first + i;
        Ticks time = store->birth[row] + ticks_from_seconds(kick->force->at * store->life[row]);

        is_due[i] = time > step->from && time <= step->to;
        any_due = any_due || is_due[i];
        block_step->until[i] = is_due[i] ? time : block_step->reached[i];
    }
    if (!any_due)
        return;

    travel(block_step);
    for (size_t i = 0; i < block->count; i++) {
        size_t row = block->first + i;

        if (is_due[i] && store->death[row] > block_step->reached[i] && !store_is_stuck(store, row))
            lanes_set(&block->velocity, i, force_kick(kick, store->key[row], lanes_get(&block->velocity, i)));
    }
}

/* Raises `trigger` for each particle whose entry in `times` falls in this step. The block is at that moment. */
static void trigger_at(BlockStep *block_step, Trigger trigger, const Ticks *times)
{
    const Step *step = block_step->step;
    Block *block = &block_step->block;
    Lanes velocities;

    if (!plan_has_trigger(step->plan, trigger))
        return;

    for (size_t i = 0; i < block->count; i++) {
        Ticks time = maths_max(times[block->first + i], step->from);

        block->offset[i] = (float)ticks_to_seconds(time - step->from);
        block->age[i] = (float)ticks_to_seconds(time - step->store->birth[block->first + i]);
        block->span[i] = 0;
    }
    block_whole_velocities(block, step->plan, 0, &velocities);
    for (size_t i = 0; i < block->count; i++) {
        size_t row = block->first + i;
        ParticleState state = {0, lanes_get(&block->position, i),
                               store_is_stuck(step->store, row) ? (Vec3){0} : lanes_get(&velocities, i)};

        if (times[row] > step->from && times[row] <= step->to)
            events_trigger(&block_step->result->events, step->plan, step->store, row, trigger, 0, times[row], state);
    }
}

/* Returns false if a number is no longer sane. NaN fails the comparison too. */
WIDE static bool save_lanes(const Lanes *lanes, float *const columns[3], size_t first, size_t count)
{
    int sane = 1;

    for (int axis = 0; axis < 3; axis++) {
        for (size_t i = 0; i < count; i++)
            sane &= fabsf(lanes->axis[axis][i]) < LARGEST_SANE;
        memcpy(columns[axis] + first, lanes->axis[axis], count * sizeof(float));
    }
    return sane != 0;
}

static void step_block(const Step *step, size_t first, size_t count, StepResult *result)
{
    const EmitterPlan *plan = step->plan;
    Store *store = step->store;
    BlockStep block_step;

    block_step.step = step;
    block_step.result = result;
    block_load(&block_step.block, plan, store, first, count);
    block_step.block.step_clock = timeline_clock(&plan->timeline, step->from);
    block_step.block.pushes = step->pushes;
    for (size_t i = 0; i < count; i++)
        block_step.reached[i] = maths_max(store->birth[first + i], step->from);

    trigger_at(&block_step, WHEN_BIRTH, store->birth);
    for (size_t k = 0; k < plan->kicks.count; k++)
        travel_to_kick(&block_step, &plan->kicks.items[k]);
    for (size_t i = 0; i < count; i++)
        block_step.until[i] = step->to;
    travel(&block_step);
    trigger_at(&block_step, WHEN_DEATH, store->death);

    if (!save_lanes(&block_step.block.position, store->position, first, count) ||
        !save_lanes(&block_step.block.velocity, store->velocity, first, count))
        result->blew_up = true;
}

static void step_chunk(void *context, size_t chunk)
{
    const Step *step = context;
    StepResult *result = &step->results[chunk];
    size_t end = run_end(chunk * CHUNK_SIZE, CHUNK_SIZE, step->store->count);

    for (size_t first = chunk * CHUNK_SIZE; first < end; first += BLOCK_SIZE) {
        size_t count = run_end(first, BLOCK_SIZE, end) - first;
        const Ticks *death = step->store->death + first;
        size_t dead = 0;

        while (dead < count && death[dead] <= step->from)
            dead++;
        if (dead == count)
            continue;
        if (!step->plan->emitter->stateless)
            step_block(step, first, count, result);
        result->alive += store_count_alive(step->store, first, first + count, step->to);
    }
}

static StepResult merge_results(StepResult *results, size_t count)
{
    StepResult merged = {0};

    for (size_t i = 0; i < count; i++) {
        merged.alive += results[i].alive;
        merged.blew_up |= results[i].blew_up;
        merged.overflowed |= results[i].overflowed;
        for (size_t k = 0; k < results[i].events.count && !merged.overflowed; k++)
            ARRAY_PUSH(&merged.events, results[i].events.items[k]);
        free(results[i].events.items);
    }
    events_sort(&merged.events);
    return merged;
}

StepResult step_particles(const EmitterPlan *plan, Store *store, Ticks from, Ticks to, Workers *workers)
{
    size_t chunks = chunk_count(store->count);
    if (chunks == 0)
        return (StepResult){0};

    Arena arena = {0};
    Step step = {.plan = plan,
                 .store = store,
                 .from = from,
                 .to = to,
                 .most_events = LIMIT_PARTICLES / chunks,
                 .pushes = arena_allocate(&arena, plan->forces.count, sizeof(float *)),
                 .results = arena_allocate(&arena, chunks, sizeof(StepResult))};
    if (plan->emitter->death.leaves_view) {
        step.view_before = view_at(plan->scene, timeline_clock(&plan->timeline, from));
        step.view_after = view_at(plan->scene, timeline_clock(&plan->timeline, to));
    }
    FOR_EACH (const ForcePlan, force, &plan->forces)
        if (force->among_neighbours != NULL)
            step.pushes[force->index] = arena_adopt(&arena, force->among_neighbours(force, store, from, to, workers));

    workers_for_each(workers, chunks, step_chunk, &step);
    StepResult result = merge_results(step.results, chunks);
    arena_free(&arena);
    return result;
}
