#include "sim/birth/step_counter.h"

#include "sim/draws.h"

#define MILLISECONDS 1000.0 /* in a second */
#define TICKS_PER_MILLISECOND (TICKS_PER_SECOND / MILLISECONDS)
#define SLACK 1e-6 /* so that a number that is whole on paper counts as whole */

/* One call of step_counter_advance. */
typedef struct {
    StepCounter *counter;
    const EmitterPlan *plan;
    const CountedStep *step;
    Births *births;
    bool is_whole; /* `counting: milliseconds`, which drops every fraction */
    bool fits;
} CountingPass;

static double whole_part(const CountingPass *pass, double value)
{
    return pass->is_whole ? trunc(value + copysign(SLACK, value)) : value;
}

static uint64_t cycle_key(const CountingPass *pass)
{
    return random_bits(random_bits(pass->plan->key, STREAM_CYCLES), pass->counter->cycles);
}

static void start_cycle(const CountingPass *pass)
{
    const Cycle *cycle = &pass->plan->emitter->cycle;
    StepCounter *counter = pass->counter;

    counter->cycles++;
    counter->waited = 0;
    counter->running -= counter->duration;
    counter->delay = MILLISECONDS * draw_varied(&cycle->delay, cycle_key(pass), DRAW_CYCLE_TIMES);
    counter->duration = emitter_has_cycle(pass->plan->emitter)
                            ? MILLISECONDS * draw_varied(&cycle->duration, cycle_key(pass), DRAW_CYCLE_TIMES + 1)
                            : HUGE_VAL;
}

/* A cycle's value just now is the sum of the two. */
typedef struct {
    double from, change;
} CycleTerms;

/* `key` is the particle's. If `unit` is not 0, both ends are multiplied by it, and cut to whole numbers where the
 * emitter counts in milliseconds. */
static CycleTerms read_value(const CountingPass *pass, const CycleValue *value, uint64_t key, Draw draw, double unit)
{
    const StepCounter *counter = pass->counter;
    uint64_t source = value->shared ? cycle_key(pass) : key;
    double from = draw_varied(&value->from, source, draw);
    double to = draw_varied(&value->to, source, draw + 1);
    double progress = counter->duration > 0 ? maths_min(counter->running / counter->duration, 1) : 1;
    double share = curve_number(&value->curve, maths_max(progress, 0));

    if (progress < 0) /* libGDX's first birth comes a millisecond early, where it carries the curve on backwards */
        share += progress * curve_slope(&value->curve, 0).x;
    if (unit > 0) {
        from = whole_part(pass, from * unit);
        to = whole_part(pass, to * unit);
    }
    return (CycleTerms){from, (value->relative ? to : to - from) * share};
}

static double sum_of(CycleTerms terms)
{
    return terms.from + terms.change;
}

static double rate_now(const CountingPass *pass)
{
    const Emitter *emitter = pass->plan->emitter;
    double rate = emitter_has_cycle(emitter)
                      ? sum_of(read_value(pass, &emitter->cycle.rate, cycle_key(pass), DRAW_CYCLE_RATE, 1))
                      : pass->step->rate;

    return maths_max(rate, 0) * curve_number(&emitter->rate_over_time, ticks_to_seconds(pass->step->from)) +
           pass->step->travelled_rate;
}

static CycleBirthValues cycle_birth_values(const CountingPass *pass, uint64_t key)
{
    const Cycle *cycle = &pass->plan->emitter->cycle;
    double longest = MILLISECONDS * cycle->longest_life;
    CycleTerms terms = read_value(pass, &cycle->life, key, DRAW_CYCLE_LIFE, MILLISECONDS);
    double life =
        maths_clamp(terms.from + whole_part(pass, terms.change), 0, pass->is_whole ? ceil(longest - SLACK) : longest);
    double head_start =
        whole_part(pass, sum_of(read_value(pass, &cycle->head_start, key, DRAW_CYCLE_HEAD_START, MILLISECONDS)));

    return (CycleBirthValues){life / MILLISECONDS, maths_clamp(head_start, 0, life) / MILLISECONDS,
                              (float)sum_of(read_value(pass, &cycle->width, key, DRAW_CYCLE_WIDTH, 0)),
                              (float)sum_of(read_value(pass, &cycle->height, key, DRAW_CYCLE_HEIGHT, 0)),
                              pass->is_whole ? (float)fmod(pass->step->from, TICKS_PER_MILLISECOND) : 0};
}

static double free_places(const CountingPass *pass)
{
    int most = pass->plan->emitter->max_alive;

    return most > 0 ? most - (double)pass->counter->deaths.count : HUGE_VAL;
}

/* Returns how many of them found a place. */
static double emit(CountingPass *pass, double wanted)
{
    const Emitter *emitter = pass->plan->emitter;
    StepCounter *counter = pass->counter;
    double count = maths_clamp(wanted, 0, free_places(pass));

    pass->fits = pass->fits && (double)pass->births->count + count <= (double)pass->step->room;
    for (size_t left = pass->fits ? (size_t)count : 0; left > 0; left--, counter->births++) {
        uint64_t key = random_bits(pass->step->stream, counter->births);
        Birth birth = {.time = pass->step->time + birth_delay(pass->plan, key),
                       .order = counter->births,
                       .key = key,
                       .ordinal = counter->births,
                       .origin = NO_PARENT,
                       .is_counted = true};

        if (emitter_has_cycle(emitter))
            birth.cycle = cycle_birth_values(pass, birth.key);
        if (emitter->max_alive > 0 || emitter->min_alive > 0)
            ARRAY_PUSH(&counter->deaths, birth_death(pass->plan, &birth));
        ARRAY_PUSH(pass->births, birth);
    }
    return count;
}

static void top_up(CountingPass *pass)
{
    emit(pass, pass->plan->emitter->min_alive - (double)pass->counter->deaths.count);
}

/* Births are owed while there is room, and those that find none stay owed. */
static void count_births(CountingPass *pass)
{
    StepCounter *counter = pass->counter;
    double span = (pass->step->to - pass->step->from) / TICKS_PER_MILLISECOND;

    counter->running -=
        counter->delay - counter->waited; /* so it is below 0 during the delay, and no fraction is lost */
    counter->waited = counter->delay;
    if (counter->running < -SLACK) {
        counter->running += span;
        return;
    }

    if (free_places(pass) > 0)
        counter->owed += rate_now(pass) * span / MILLISECONDS;
    counter->owed -= emit(pass, floor(counter->owed + SLACK));
    top_up(pass);
    counter->running =
        maths_min(counter->running, counter->duration + span) + span; /* a cycle may be shorter than a step */
    if (counter->running >= counter->duration - SLACK) {
        counter->is_over = !pass->plan->emitter->cycle.repeat;
        start_cycle(pass);
    }
}

/* Turns the time owed into births, at the present rate. What finds no room is lost, and so is any fraction of a
 * millisecond. The sums are in single precision, since libGDX's are and a rounding here changes a count. */
static void spend_time(CountingPass *pass)
{
    float rate = (float)rate_now(pass);
    float owed = (float)pass->counter->owed;
    float interval = rate > 0 ? (float)MILLISECONDS / rate : HUGE_VALF;

    if (owed >= interval) {
        float spent = (float)emit(pass, truncf(owed / interval)) * interval;

        pass->counter->owed = truncf(fmodf(truncf(owed - spent), interval));
    }
}

/* libGDX starts with one extra birth. A rate that runs right through a loop would show that at every join. */
static bool opens_with_birth(const CountingPass *pass)
{
    const Emitter *emitter = pass->plan->emitter;

    return (emitter_has_cycle(emitter) && !emitter->cycle.repeat) ||
           rate_now(pass) * ticks_to_seconds(pass->plan->timeline.period) < 1;
}

/* The step after a cycle's last starts the next cycle, and emits once before that cycle's delay. */
static void count_milliseconds(CountingPass *pass)
{
    StepCounter *counter = pass->counter;
    double span = floor(pass->step->to / TICKS_PER_MILLISECOND) - floor(pass->step->from / TICKS_PER_MILLISECOND);

    if (span == 0 || counter->waited < counter->delay - SLACK) {
        counter->waited += span;
        return;
    }
    if (!counter->has_emitted && opens_with_birth(pass))
        emit(pass, 1);
    counter->has_emitted = true;

    if (counter->running < counter->duration - SLACK)
        counter->running += span;
    else if (pass->plan->emitter->cycle.repeat)
        start_cycle(pass);
    else
        counter->is_over = true;
    if (counter->is_over)
        return;

    counter->owed += span;
    spend_time(pass);
    top_up(pass);
}

static void forget_dead(StepCounter *counter, Ticks time)
{
    size_t kept = 0;

    FOR_EACH (const Ticks, death, &counter->deaths)
        if (*death >= time)
            counter->deaths.items[kept++] = *death;
    counter->deaths.count = kept;
}

bool step_counter_advance(StepCounter *counter, const EmitterPlan *plan, const CountedStep *step, Births *births)
{
    CountingPass pass = {counter, plan, step, births, plan->emitter->counting == COUNTING_MILLISECONDS, true};

    if (counter->is_over)
        return true;
    if (counter->cycles == 0) {
        counter->running = pass.is_whole ? -1 : 0; /* so libGDX gives a first cycle of whole steps one step more */
        start_cycle(&pass);
    }
    forget_dead(counter, step->time);
    (pass.is_whole ? count_milliseconds : count_births)(&pass);
    return pass.fits;
}

void step_counter_copy(StepCounter *copy, const StepCounter *counter)
{
    StepCounter same = *counter;

    same.deaths = copy->deaths;
    same.deaths.count = 0;
    FOR_EACH (const Ticks, death, &counter->deaths)
        ARRAY_PUSH(&same.deaths, *death);
    *copy = same;
}

void step_counter_free(StepCounter *counter)
{
    free(counter->deaths.items);
    *counter = (StepCounter){0};
}
