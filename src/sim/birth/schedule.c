#include "sim/birth/schedule.h"

#include "sim/draws.h"

#include <string.h>

#define SLICE_TICKS (TICKS_PER_SECOND / 600)

/* One call of schedule_advance. */
typedef struct {
    Schedule *schedule;
    const EmitterPlan *plan;
    Ticks until;
    Ticks window; /* how long each source runs, from `start` or in a loop from that moment of each period */
    size_t room;
} Advance;

static Birth make_birth(Schedule *schedule, const EmitterPlan *plan, Ticks time, uint64_t key, uint64_t ordinal)
{
    return (Birth){time + birth_delay(plan, key), schedule->next_order++, key, ordinal, {NO_PARENT}, false, false};
}

bool schedule_add_group(Schedule *schedule, const EmitterPlan *plan, const BirthGroup *group, size_t room)
{
    /* Once `max_alive` of a group outlive its moment, the emitter is full, and the rest would be skipped. */
    bool is_cut = emitter_caps_in_order(plan->emitter) && group->count > (uint64_t)plan->emitter->max_alive;
    uint64_t wanted = is_cut ? (uint64_t)plan->emitter->max_alive : group->count;

    if (schedule->waiting.count + wanted > room)
        return false;
    ARRAY_RESERVE(&schedule->waiting, schedule->waiting.count + wanted);
    for (uint64_t i = 0; i < group->count && wanted > 0; i++) {
        Birth birth = make_birth(schedule, plan, group->time, random_bits(group->stream, group->first_draw + i),
                                 group->first_ordinal + i);

        birth.of_burst = group->origin == NULL;
        if (group->origin != NULL)
            birth.origin = *group->origin;
        wanted -= !is_cut || birth_death(plan, &birth) > birth.time;
        ARRAY_PUSH(&schedule->waiting, birth);
    }
    return schedule->waiting.count <= room;
}

/* A source of births runs for one window of time, or in a loop for one in each period. */
static Ticks window_start(const EmitterPlan *plan, uint64_t period)
{
    /* An outro's first frame is still the loop's. */
    Ticks origin = plan->emitter->clip == PLAYS_IN_OUTRO ? plan->timeline.stop + 1 : 0;

    return origin + ticks_from_seconds(plan->emitter->start) + (double)period * plan->timeline.period;
}

/* At the end of a window: false if there is no next one. */
static bool start_next_window(const Advance *advance, Cursor *cursor)
{
    bool repeats = advance->plan->timeline.period > 0 && advance->plan->emitter->clip == PLAYS_ALWAYS;

    if (repeats)
        *cursor = (Cursor){.period = cursor->period + 1};
    return repeats;
}

/* What runs right through a loop must come round evenly, so it happens a whole number of times in a period. */
static double fit_to_loop(const Advance *advance, double frequency)
{
    const Timeline *timeline = &advance->plan->timeline;

    return advance->window == timeline->period ? timeline_fit_frequency(timeline, frequency) : frequency;
}

/* The emitter's rate. */

static double drawn_rate(const EmitterPlan *plan, double seconds)
{
    const Emitter *emitter = plan->emitter;

    return draw_varied(&emitter->rate, random_bits(plan->key, STREAM_RATE_DRAWS),
                       (uint64_t)(seconds / emitter->rate_interval));
}

/* The births a second that the emitter's travel adds, in the stretch of its window from `begin` on. */
static double travelled_rate(const EmitterPlan *plan, Ticks begin, Ticks length)
{
    const Emitter *emitter = plan->emitter;
    if (emitter->rate_over_distance == 0)
        return 0;

    double clock = timeline_clock(&plan->timeline, window_start(plan, 0) + begin + length / 2);
    return emitter->rate_over_distance *
           vec3_length(curve_mean_slope(&emitter->position, clock, ticks_to_seconds(length)));
}

static double rate_in_slice(const EmitterPlan *plan, uint64_t slice)
{
    Ticks begin = (double)slice * SLICE_TICKS;
    double middle = ticks_to_seconds(begin + SLICE_TICKS / 2);

    return drawn_rate(plan, middle) * curve_number(&plan->emitter->rate_over_time, middle) +
           travelled_rate(plan, begin, SLICE_TICKS);
}

/* When, in its window, the next birth of a changing rate falls; or some time past `horizon` if that is later. */
static Ticks next_of_changing_rate(const EmitterPlan *plan, Cursor *cursor, Ticks horizon)
{
    for (; (double)cursor->slice * SLICE_TICKS <= horizon; cursor->slice++) {
        double rate = rate_in_slice(plan, cursor->slice);
        double added = rate * ticks_to_seconds(SLICE_TICKS);
        double wanted = (double)cursor->number - cursor->due;

        if (rate > 0 && wanted < added - 1e-9) /* one due at the very end belongs to the next slice with a rate */
            return (double)cursor->slice * SLICE_TICKS + ticks_from_seconds(maths_max(wanted, 0) / rate);
        cursor->due += added;
    }
    return (double)cursor->slice * SLICE_TICKS;
}

static bool advance_rate(const Advance *advance)
{
    const EmitterPlan *plan = advance->plan;
    const Emitter *emitter = plan->emitter;
    Cursor *cursor = &advance->schedule->rate;
    bool steady = emitter_flows_steadily(emitter);
    double rate = fit_to_loop(advance, emitter->rate.min * curve_number(&emitter->rate_over_time, 0));
    uint64_t stream = random_bits(plan->key, STREAM_RATE_BIRTHS);

    while (!steady || rate > 0) {
        Ticks start = window_start(plan, cursor->period);
        Ticks next = steady ? ticks_from_seconds((double)cursor->number / rate)
                            : next_of_changing_rate(plan, cursor, maths_min(advance->until - start, advance->window));

        if (next >= advance->window) {
            if (start > advance->until || !start_next_window(advance, cursor))
                break;
        } else if (start + next > advance->until) {
            break;
        } else if (advance->schedule->waiting.count >= advance->room) {
            return false;
        } else {
            Birth birth =
                make_birth(advance->schedule, plan, start + next, random_bits(stream, cursor->number), cursor->number);

            ARRAY_PUSH(&advance->schedule->waiting, birth);
            cursor->number++;
        }
    }
    return true;
}

/* A step's births come one tick after it starts: an engine first shows them when it ends, and the frame before must
 * not. Only the scene's very first are there at once, so that an effect does not open on an empty frame. */
static bool advance_step_counter(const Advance *advance)
{
    const EmitterPlan *plan = advance->plan;
    Schedule *schedule = advance->schedule;
    Cursor *cursor = &schedule->rate;

    while (window_start(plan, cursor->period) <= advance->until) {
        Ticks from = maths_round((double)cursor->slice * plan->timeline.step);
        Ticks time = window_start(plan, cursor->period) + from;

        if (from >= advance->window) {
            if (!start_next_window(advance, cursor))
                break;
            step_counter_free(&schedule->counter);
            continue;
        }
        time += time > 0 || plan->timeline.period > 0;
        if (time > advance->until)
            break;

        cursor->slice++;
        const CountedStep step = {from,
                                  maths_round((double)cursor->slice * plan->timeline.step),
                                  time,
                                  random_bits(plan->key, STREAM_RATE_BIRTHS),
                                  drawn_rate(plan, ticks_to_seconds(from)),
                                  travelled_rate(plan, from, plan->timeline.step),
                                  advance->room};
        if (!step_counter_advance(&schedule->counter, plan, &step, &schedule->waiting))
            return false;
    }
    return true;
}

/* Bursts. */

/* An endless burst in a loop keeps its interval across the join, so it may run on past the period's end. */
static bool burst_is_over(const Advance *advance, const Burst *burst, uint64_t number, Ticks next, double interval)
{
    if (burst->times == 0 && advance->window == advance->plan->timeline.period)
        return (double)number >= maths_round(ticks_to_seconds(advance->window) / interval);
    return next >= advance->window || (burst->times > 0 && number >= (uint64_t)burst->times);
}

static bool advance_burst(const Advance *advance, size_t index)
{
    const EmitterPlan *plan = advance->plan;
    const Burst *burst = &plan->emitter->bursts.items[index];
    Schedule *schedule = advance->schedule;
    Cursor *cursor = &schedule->bursts.items[index];
    double interval = burst->times == 0 && plan->timeline.period > 0 ? 1 / fit_to_loop(advance, 1 / burst->interval)
                                                                     : burst->interval;

    while (window_start(plan, cursor->period) <= advance->until) {
        Ticks next = ticks_from_seconds(burst->time + interval * (double)cursor->number);
        Ticks time = window_start(plan, cursor->period) + next;

        if (burst_is_over(advance, burst, cursor->number, next, interval)) {
            if (!start_next_window(advance, cursor))
                break;
            continue;
        }
        if (time > advance->until)
            break;

        uint64_t stream = random_bits(random_bits(plan->key, STREAM_BURSTS + index), cursor->number++);
        const BirthGroup group = {time, (uint64_t)maths_round(draw_varied(&burst->count, stream, 0)), stream, 1, 0,
                                  NULL};
        if (!schedule_add_group(schedule, plan, &group, advance->room))
            return false;
    }
    return true;
}

/* A pool: a fixed number of places, each of which is born again when its particle dies. */

static uint64_t pool_key(const EmitterPlan *plan, uint64_t ordinal)
{
    return random_bits(random_bits(plan->key, STREAM_POOL), ordinal);
}

/* A pool's births are ordered by their place in it. With `redraw`, the ordinal goes on counting from life to life. */
static Birth pool_birth(const EmitterPlan *plan, Ticks time, uint64_t place, uint64_t lives)
{
    const Pool *pool = &plan->emitter->pool;
    uint64_t ordinal = place + (pool->redraw ? lives * (uint64_t)pool->count : 0);

    return (Birth){time, place, pool_key(plan, ordinal), ordinal, {NO_PARENT}, false, false};
}

/* In a loop each place is reborn at even times, the nearest whole number of its lives to a period. */
static Birth next_life_in_loop(const Advance *advance, const Birth *birth)
{
    const EmitterPlan *plan = advance->plan;
    uint64_t first_key = pool_key(plan, birth->order);
    Ticks period = plan->timeline.period;
    Ticks first = window_start(plan, 0) + birth_delay(plan, first_key);
    double lives =
        maths_max(maths_round(ticks_to_seconds(period) / draw_varied(&plan->emitter->life, first_key, DRAW_LIFE)), 1);
    Ticks into_period = fmod(birth->time - first, period);
    double next = maths_round(into_period * lives / period) + 1;
    Ticks offset = maths_round(next * period / lives);

    if (offset >= advance->window)
        return pool_birth(plan, birth->time - into_period + period, birth->order, 0);
    return pool_birth(plan, birth->time - into_period + offset, birth->order, (uint64_t)next);
}

static bool advance_pool(const Advance *advance)
{
    const EmitterPlan *plan = advance->plan;
    Schedule *schedule = advance->schedule;
    uint64_t count = (uint64_t)plan->emitter->pool.count;
    Ticks start = window_start(plan, 0);

    if (!schedule->pool_filled && count > advance->room)
        return false;
    for (uint64_t place = 0; !schedule->pool_filled && place < count; place++)
        ARRAY_PUSH(&schedule->waiting, pool_birth(plan, start + birth_delay(plan, pool_key(plan, place)), place, 0));
    schedule->pool_filled = true;

    /* Each birth that is due queues the next, which may be due as well. */
    for (size_t i = 0; i < schedule->waiting.count; i++) {
        if (schedule->waiting.items[i].time > advance->until)
            continue;
        if (schedule->waiting.count >= advance->room + count)
            return false;

        const Birth birth = schedule->waiting.items[i];
        Ticks death = birth.time + ticks_from_seconds(draw_varied(&plan->emitter->life, birth.key, DRAW_LIFE));
        if (plan->timeline.period > 0)
            ARRAY_PUSH(&schedule->waiting, next_life_in_loop(advance, &birth));
        else if (death < start + advance->window)
            ARRAY_PUSH(&schedule->waiting, pool_birth(plan, death, birth.order, birth.ordinal / count + 1));
    }
    return true;
}

/* The schedule as a whole. */

static void drop_births_after(Schedule *schedule, Ticks time)
{
    size_t kept = 0;

    FOR_EACH (const Birth, birth, &schedule->waiting)
        if (birth->time <= time)
            schedule->waiting.items[kept++] = *birth;
    schedule->waiting.count = kept;
}

bool schedule_advance(Schedule *schedule, const EmitterPlan *plan, Ticks until, size_t room)
{
    const Emitter *emitter = plan->emitter;
    Advance advance = {schedule, plan, maths_min(until, plan->timeline.stop), ticks_from_seconds(emitter->duration),
                       room};

    if (emitter->clip == PLAYS_IN_OUTRO && until <= plan->timeline.stop)
        return true;
    if (emitter->clip == PLAYS_IN_OUTRO || emitter->stays)
        advance.until = until;
    if (plan->timeline.period > 0)
        advance.window = maths_min(advance.window, plan->timeline.period);
    if (emitter->pool.count > 0) {
        bool fits = advance_pool(&advance);

        if (until > plan->timeline.stop)
            drop_births_after(schedule, plan->timeline.stop);
        return fits;
    }

    while (schedule->bursts.count < emitter->bursts.count)
        ARRAY_PUSH(&schedule->bursts, (Cursor){0});
    bool ok = emitter_counts_steps(emitter) ? advance_step_counter(&advance)
                                            : emitter_caps_in_order(emitter) || advance_rate(&advance);
    for (size_t i = 0; ok && i < emitter->bursts.count; i++)
        ok = advance_burst(&advance, i);
    return ok;
}

static int compare_births(const void *a, const void *b)
{
    const Birth *first = a;
    const Birth *second = b;

    if (first->time != second->time)
        return first->time < second->time ? -1 : 1;
    return (first->order > second->order) - (first->order < second->order);
}

Birth *schedule_take_due(Schedule *schedule, Ticks until, size_t *count)
{
    ARRAY_RESERVE(&schedule->waiting, 1);
    Birth *births = schedule->waiting.items;
    size_t later = schedule->waiting.count;

    /* From the end, so that births that are all due stay as they were made: usually in order. */
    for (size_t i = later; i-- > 0;) {
        if (births[i].time <= until && i != --later) {
            Birth due = births[i];
            births[i] = births[later];
            births[later] = due;
        }
    }
    *count = schedule->waiting.count - later;
    schedule->waiting.count = later;

    size_t sorted = 1;
    while (sorted < *count && compare_births(&births[later + sorted - 1], &births[later + sorted]) <= 0)
        sorted++;
    if (sorted < *count)
        qsort(births + later, *count, sizeof *births, compare_births);
    return births + later;
}

void schedule_trim(Schedule *schedule)
{
    const size_t worth_keeping = 1 << 17;

    if (schedule->waiting.capacity > worth_keeping + 2 * schedule->waiting.count) {
        schedule->waiting.capacity = schedule->waiting.count;
        schedule->waiting.items = memory_resize(schedule->waiting.items, schedule->waiting.count, sizeof(Birth));
    }
}

void schedule_copy(Schedule *copy, const Schedule *schedule)
{
    copy->rate = schedule->rate;
    step_counter_copy(&copy->counter, &schedule->counter);
    copy->next_order = schedule->next_order;
    copy->pool_filled = schedule->pool_filled;
    copy->bursts.count = copy->waiting.count = 0;
    for (size_t i = 0; i < schedule->bursts.count; i++)
        ARRAY_PUSH(&copy->bursts, schedule->bursts.items[i]);

    ARRAY_RESERVE(&copy->waiting, schedule->waiting.count);
    copy->waiting.count = schedule->waiting.count;
    if (schedule->waiting.count > 0)
        memcpy(copy->waiting.items, schedule->waiting.items, schedule->waiting.count * sizeof(Birth));
}

void schedule_free(Schedule *schedule)
{
    step_counter_free(&schedule->counter);
    free(schedule->bursts.items);
    free(schedule->waiting.items);
    *schedule = (Schedule){0};
}

/* The cap of `max_alive`. It asks for the rate's births one at a time, and seeks past those that find no place. */

/* When, in its window, the birth that the cursor names falls; or some time past `horizon`. Not for a loop. */
static Ticks rate_birth_time(const EmitterPlan *plan, Cursor *cursor, Ticks horizon)
{
    const Emitter *emitter = plan->emitter;
    if (!emitter_flows_steadily(emitter))
        return next_of_changing_rate(plan, cursor, horizon);

    double rate = emitter->rate.min * curve_number(&emitter->rate_over_time, 0);
    return rate > 0 ? ticks_from_seconds((double)cursor->number / rate) : HUGE_VAL;
}

/* Moves the cursor to the first birth at or after `target`. Times rise with the births' numbers, so the stride doubles
 * until it passes the target, and then halves. */
static void seek_rate(const EmitterPlan *plan, Cursor *cursor, Ticks target, Ticks horizon)
{
    const uint64_t last_number = UINT64_MAX / 4; /* a rate may count further than a number can */
    bool passed = false;

    for (uint64_t stride = 1; stride > 0; stride = passed ? stride / 2 : stride * 2) {
        Cursor trial = *cursor;

        trial.number += stride - 1;
        if (trial.number < last_number && rate_birth_time(plan, &trial, horizon) < target) {
            *cursor = trial;
            cursor->number++;
        } else {
            passed = true;
        }
    }
}

/* Passes over the rate's births before `earliest`, and gives the next, if that falls by `until`. The cursor stays on
 * it. */
static bool peek_rate(Schedule *schedule, const EmitterPlan *plan, Ticks earliest, Ticks until, Birth *birth)
{
    if (!emitter_caps_in_order(plan->emitter))
        return false;

    Cursor *cursor = &schedule->rate;
    Ticks start = window_start(plan, 0);
    Ticks delay = birth_delay(plan, 0);
    Ticks horizon = maths_min(until - start - delay, ticks_from_seconds(plan->emitter->duration) - 1);
    Ticks target = maths_min(earliest - start - delay, horizon + 1);

    seek_rate(plan, cursor, target, horizon);
    Ticks next = rate_birth_time(plan, cursor, horizon);
    if (next < target || next > horizon)
        return false;
    *birth = make_birth(schedule, plan, start + next,
                        random_bits(random_bits(plan->key, STREAM_RATE_BIRTHS), cursor->number), cursor->number);
    return true;
}

/* The deaths still to come in this step, as a binary heap with the earliest first. */
typedef ARRAY(Ticks) Deaths;

static void deaths_add(Deaths *deaths, Ticks time)
{
    size_t at = deaths->count;

    ARRAY_PUSH(deaths, time);
    for (; at > 0 && deaths->items[(at - 1) / 2] > time; at = (at - 1) / 2)
        deaths->items[at] = deaths->items[(at - 1) / 2];
    deaths->items[at] = time;
}

static void deaths_drop_earliest(Deaths *deaths)
{
    Ticks last = deaths->items[--deaths->count];
    size_t at = 0;

    for (size_t child = 1; child < deaths->count; at = child, child = 2 * at + 1) {
        child += child + 1 < deaths->count && deaths->items[child + 1] < deaths->items[child];
        if (deaths->items[child] >= last)
            break;
        deaths->items[at] = deaths->items[child];
    }
    deaths->items[at] = last;
}

typedef struct {
    size_t alive;
    Deaths deaths;
} Occupancy;

static void occupy(Occupancy *occupancy, const CapStep *step, Ticks death)
{
    occupancy->alive++;
    if (death <= step->to)
        deaths_add(&occupancy->deaths, death);
}

/* The earliest time, from `time` on, at which a place is free; past the step if none is. */
static Ticks next_free_time(Occupancy *occupancy, const CapStep *step, Ticks time)
{
    Deaths *deaths = &occupancy->deaths;

    for (; deaths->count > 0 && deaths->items[0] <= time; occupancy->alive--)
        deaths_drop_earliest(deaths);
    if (occupancy->alive < (size_t)step->plan->emitter->max_alive)
        return time;
    return deaths->count > 0 ? deaths->items[0] : step->to + 1;
}

/* At one moment a parent's offspring come first, then the rate's births, then a burst's. */
static bool comes_before_rate(const Birth *birth, const Birth *of_rate)
{
    return birth->time < of_rate->time || (birth->time == of_rate->time && !birth->of_burst);
}

bool cap_admit(const CapStep *step, const Birth *due, size_t due_count, Births *admitted)
{
    const Birth *end = due + due_count;
    Occupancy occupancy = {0};

    for (size_t row = 0; row < step->store->count; row++)
        if (step->store->death[row] > step->from)
            occupy(&occupancy, step, step->store->death[row]);

    for (Ticks time = step->from; admitted->count <= step->room;) {
        Birth of_rate;

        time = next_free_time(&occupancy, step, time);
        while (due < end && due->time < time)
            due++;

        bool has_rate_birth = peek_rate(step->schedule, step->plan, time, step->to, &of_rate);
        bool takes_due = due < end && (!has_rate_birth || comes_before_rate(due, &of_rate));
        if (!takes_due && !has_rate_birth)
            break;

        Birth birth = takes_due ? *due++ : of_rate;
        if (!takes_due)
            step->schedule->rate.number++;
        time = next_free_time(&occupancy, step, birth.time);
        occupy(&occupancy, step, birth_death(step->plan, &birth));
        ARRAY_PUSH(admitted, birth);
    }
    free(occupancy.deaths.items);
    return admitted->count <= step->room;
}
