#include "sim/step.h"

#include "scene/limits.h"
#include "scene/view.h"
#include "sim/appearance.h"
#include "sim/integrators.h"
#include "sim/separation.h"
#include "sim/trails.h"
#include "sim/tweens.h"

#include <string.h>

#define LARGEST_SANE 1e12F

typedef struct {
    const Plan *plan;
    Store *store;
    Ticks from, to;
    View view_before, view_after;
    float **pushes;
    StepResult *results; /* one for each chunk */
    size_t most_events;  /* in one chunk */
} Step;

/* A block on its way through the step. Kicks cut the way into legs. */
typedef struct {
    const Step *step;
    Block block;
    Ticks reached[BLOCK_SIZE]; /* where each particle's next leg starts */
    Ticks until[BLOCK_SIZE];   /* and ends */
    StepResult *result;
} Journey;

/* One particle's leg, for the features that look at particles one by one. */
typedef struct {
    size_t row;
    Ticks from, to;
    Flight flight;
    Course course;
    bool touched;
} Leg;

static Moment leg_at(const Leg *leg, Ticks time)
{
    double seconds = ticks_to_seconds(time - leg->from);

    return leg->touched ? course_at(&leg->flight, &leg->course, seconds) : flight_at(&leg->flight, seconds);
}

static Ticks leg_time(const Leg *leg, double seconds)
{
    return maths_clamp(leg->from + ticks_from_seconds(seconds), leg->from + 1, leg->to);
}

static void apply_course(Journey *journey, size_t i, Leg *leg, Vec3 unhindered_velocity)
{
    const Plan *plan = journey->step->plan;
    Store *store = journey->step->store;
    const Course *course = &leg->course;
    Block *block = &journey->block;
    uint32_t *contacts = &store->contacts[leg->row];

    for (int k = 0; k < course->impact_count && *contacts + 1 < CONTACT_STUCK; k++)
        events_trigger(&journey->result->events, plan, store, leg->row, WHEN_COLLISION, (*contacts)++,
                       leg_time(leg, course->impacts[k].time), course->impacts[k]);

    /* The contact changed the whole velocity; only the particle's own part of it can take the change. */
    Vec3 velocity = course->end.velocity;
    if (plan->carried) {
        double fraction = store_life_fraction(store, leg->row, leg->to);
        double pace = pace_at(plan->emitter, store->key[leg->row], fraction);
        Vec3 change = vec3_turn_round_z(vec3_subtract(velocity, unhindered_velocity),
                                        maths_degrees(-turn_at(plan->emitter, store->key[leg->row], fraction)));

        velocity = vec3_along(lanes_get(&block->velocity, i), change, fabs(pace) > 1e-3 ? 1 / pace : 0);
    }
    lanes_set(&block->position, i, course->end.position);
    lanes_set(&block->velocity, i, course->ending == RESPONSE_STICK ? (Vec3){0} : velocity);

    if (course->ending == RESPONSE_STICK)
        *contacts |= CONTACT_STUCK;
    if (course->ending == RESPONSE_DIE)
        leg->to = store->death[leg->row] = leg_time(leg, course->end.time);
}

static void remember_trail(const Step *step, const Leg *leg)
{
    Ticks birth = step->store->birth[leg->row];
    Ticks interval = trail_interval(step->plan->emitter, step->store, leg->row);
    double last = floor((leg->to - birth) / interval);
    double first =
        maths_max(floor((leg->from - birth) / interval), last - (double)step->store->layout.history_length) + 1;

    for (uint64_t number = (uint64_t)first; number <= (uint64_t)last; number++)
        trail_remember(step->store, leg->row, number, leg_at(leg, birth + (double)number * interval).position);
}

static void emit_along_path(const Step *step, const Leg *leg, StepResult *result)
{
    const Emitter *emitter = step->plan->emitter;
    Ticks birth = step->store->birth[leg->row];

    for (size_t link = 0; link < emitter->sub_emitters.count; link++) {
        double rate = emitter->sub_emitters.items[link].rate;

        for (uint64_t number = (uint64_t)(ticks_to_seconds(leg->from - birth) * rate); rate > 0 && !result->overflowed;
             number++) {
            Ticks time = birth + ticks_from_seconds((double)number / rate);

            if (time > leg->to || time >= step->store->death[leg->row])
                break;
            if (time > leg->from)
                events_add(&result->events, step->plan, step->store, leg->row, link, number - 1, time,
                           leg_at(leg, time));
            result->overflowed = result->events.count > step->most_events;
        }
    }
}

static bool is_in_view(const Step *step, const View *view, size_t row, Ticks time, Vec3 position)
{
    const Scene *scene = step->plan->scene;
    Vec3 local = view_local(view, position);
    Particle particle;

    appearance_of_row(step->plan->emitter, step->store, row, time, &particle);
    double radius = vec3_length((Vec3){particle.width, particle.height, 0}) / 2;
    return view_sees(view, local, radius * view_units_per_size(view, scene, step->plan->emitter, local.z));
}

static void follow_leg(Journey *journey, size_t i, Moment start, Moment end)
{
    const Step *step = journey->step;
    const Plan *plan = step->plan;
    Leg leg;

    leg.row = journey->block.first + i;
    leg.from = journey->reached[i];
    leg.to = journey->until[i];
    bool stuck = store_is_stuck(step->store, leg.row);
    if (stuck)
        start.velocity = end.velocity = (Vec3){0};
    leg.flight = flight_between(start, end);
    leg.touched =
        !stuck && flight_collide(&leg.flight, plan->surfaces, ticks_to_seconds(plan->timeline.step), &leg.course);

    if (leg.touched)
        apply_course(journey, i, &leg, end.velocity);
    if (plan->emitter->death.leaves_view &&
        !is_in_view(step, &step->view_after, leg.row, leg.to, lanes_get(&journey->block.position, i)) &&
        is_in_view(step, &step->view_before, leg.row, leg.from, start.position))
        step->store->death[leg.row] = leg.to;
    if (plan->layout.history_length > 0)
        remember_trail(step, &leg);
    if (plan_has_trigger(plan, WHEN_PATH))
        emit_along_path(step, &leg, journey->result);
}

static void move_and_follow(Journey *journey)
{
    const Plan *plan = journey->step->plan;
    Block *block = &journey->block;
    Lanes position_before = block->position;
    Lanes velocity_before;
    Lanes velocity_after;

    block_whole_velocities(block, plan, 0, &velocity_before);
    block_integrate(block, plan);
    block_whole_velocities(block, plan, 1, &velocity_after);

    for (size_t i = 0; i < block->count; i++) {
        double span = ticks_to_seconds(journey->until[i] - journey->reached[i]);

        if (span > 0)
            follow_leg(journey, i, (Moment){0, lanes_get(&position_before, i), lanes_get(&velocity_before, i)},
                       (Moment){span, lanes_get(&block->position, i), lanes_get(&velocity_after, i)});
    }
}

/* Cuts each leg short at the particle's death or the end of the step, and gives it to the block in seconds. */
WIDE static void measure_legs(Journey *journey)
{
    const Step *step = journey->step;
    Block *block = &journey->block;
    const Ticks *birth = step->store->birth + block->first;
    const Ticks *death = step->store->death + block->first;
    const Ticks from = step->from;
    const Ticks to = step->to;
    const double seconds_per_tick = 1 / TICKS_PER_SECOND;

    for (size_t i = 0; i < block->count; i++) {
        Ticks reached = journey->reached[i];

        journey->until[i] = maths_max(maths_min(maths_min(journey->until[i], to), death[i]), reached);
        block->offset[i] = (float)((reached - from) * seconds_per_tick);
        block->age[i] = (float)((reached - birth[i]) * seconds_per_tick);
        block->span[i] = (float)((journey->until[i] - reached) * seconds_per_tick);
    }
}

/* Moves each particle from `reached` to `until`. */
static void travel(Journey *journey)
{
    const Step *step = journey->step;
    const Plan *plan = step->plan;
    Block *block = &journey->block;

    measure_legs(journey);
    for (size_t i = 0; plan->layout.contacts && i < block->count; i++)
        block->span[i] = store_is_stuck(step->store, block->first + i) ? 0 : block->span[i];

    if (plan->surfaces.count > 0 || plan->layout.history_length > 0 || plan->emitter->death.leaves_view ||
        plan_has_trigger(plan, WHEN_PATH))
        move_and_follow(journey);
    else
        block_integrate(block, plan);
    memcpy(journey->reached, journey->until, block->count * sizeof(Ticks));
}

static void travel_to_kick(Journey *journey, const ForcePlan *kick)
{
    const Step *step = journey->step;
    const Store *store = step->store;
    Block *block = &journey->block;
    bool is_due[BLOCK_SIZE] = {false};
    bool any_due = false;

    /* Only those kicked in this step stop on the way, so the others' steps stay whole. */
    for (size_t i = 0; i < block->count; i++) {
        size_t row = block->first + i;
        Ticks time = store->birth[row] + ticks_from_seconds(kick->force->at * store->life[row]);

        is_due[i] = time > step->from && time <= step->to;
        any_due = any_due || is_due[i];
        journey->until[i] = is_due[i] ? time : journey->reached[i];
    }
    if (!any_due)
        return;

    travel(journey);
    for (size_t i = 0; i < block->count; i++) {
        size_t row = block->first + i;

        if (is_due[i] && store->death[row] > journey->reached[i] && !store_is_stuck(store, row))
            lanes_set(&block->velocity, i, force_kick(kick, store->key[row], lanes_get(&block->velocity, i)));
    }
}

/* Raises `trigger` for each particle whose entry in `times` falls in this step. The block is at that moment. */
static void trigger_at(Journey *journey, Trigger trigger, const Ticks *times)
{
    const Step *step = journey->step;
    Block *block = &journey->block;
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
        Moment moment = {0, lanes_get(&block->position, i),
                         store_is_stuck(step->store, row) ? (Vec3){0} : lanes_get(&velocities, i)};

        if (times[row] > step->from && times[row] <= step->to)
            events_trigger(&journey->result->events, step->plan, step->store, row, trigger, 0, times[row], moment);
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
    const Plan *plan = step->plan;
    Store *store = step->store;
    Journey journey;

    journey.step = step;
    journey.result = result;
    block_load(&journey.block, plan, store, first, count);
    journey.block.step_clock = timeline_clock(&plan->timeline, step->from);
    journey.block.pushes = step->pushes;
    for (size_t i = 0; i < count; i++)
        journey.reached[i] = maths_max(store->birth[first + i], step->from);

    trigger_at(&journey, WHEN_BIRTH, store->birth);
    for (size_t k = 0; k < plan->kicks.count; k++)
        travel_to_kick(&journey, &plan->kicks.items[k]);
    for (size_t i = 0; i < count; i++)
        journey.until[i] = step->to;
    travel(&journey);
    trigger_at(&journey, WHEN_DEATH, store->death);

    if (!save_lanes(&journey.block.position, store->position, first, count) ||
        !save_lanes(&journey.block.velocity, store->velocity, first, count))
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

StepResult step_particles(const Plan *plan, Store *store, Ticks from, Ticks to, Workers *workers)
{
    const Emitter *emitter = plan->emitter;
    size_t chunks = chunk_count(store->count);
    if (chunks == 0)
        return (StepResult){0};

    Step step = {.plan = plan,
                 .store = store,
                 .from = from,
                 .to = to,
                 .most_events = LIMIT_PARTICLES / chunks,
                 .pushes = memory_allocate(emitter->forces.count, sizeof(float *)),
                 .results = memory_allocate(chunks, sizeof(StepResult))};
    if (emitter->death.leaves_view) {
        step.view_before = view_at(plan->scene, timeline_clock(&plan->timeline, from));
        step.view_after = view_at(plan->scene, timeline_clock(&plan->timeline, to));
    }
    for (size_t i = 0; i < emitter->forces.count; i++)
        if (emitter->forces.items[i].type == FORCE_SEPARATION)
            step.pushes[i] =
                separation_pushes(store, emitter->forces.items[i].radius, emitter->planar, from, to, workers);

    workers_for_each(workers, chunks, step_chunk, &step);
    StepResult result = merge_results(step.results, chunks);

    for (size_t i = 0; i < emitter->forces.count; i++)
        free(step.pushes[i]);
    free(step.pushes);
    free(step.results);
    return result;
}
