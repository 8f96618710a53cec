#include "sim/birth/step_counter.h"

#include "sim/draws.h"

#define MILLISECONDS 1000.0 /* in a second */
#define TICKS_PER_MILLISECOND (TICKS_PER_SECOND / MILLISECONDS)
#define SLACK 1e-6 /* so that a number that is whole on paper counts as whole */

typedef struct {
    Meter *meter;
    const EmitterPlan *plan;
    const MeterStep *step;
    Births *births;
    bool is_whole; /* `counting: milliseconds`, which drops every fraction */
    bool fits;
} Turn;

static double whole_part(const Turn *turn, double value)
{
    return turn->is_whole ? trunc(value + copysign(SLACK, value)) : value;
}

static uint64_t cycle_key(const Turn *turn)
{
    return random_bits(random_bits(turn->plan->key, STREAM_CYCLES), turn->meter->cycles);
}

static void start_cycle(const Turn *turn)
{
    const Cycle *cycle = &turn->plan->emitter->cycle;
    Meter *meter = turn->meter;

    meter->cycles++;
    meter->waited = 0;
    meter->running -= meter->duration;
    meter->delay = MILLISECONDS * draw_varied(&cycle->delay, cycle_key(turn), DRAW_CYCLE_TIMES);
    meter->duration = emitter_has_cycle(turn->plan->emitter)
                          ? MILLISECONDS * draw_varied(&cycle->duration, cycle_key(turn), DRAW_CYCLE_TIMES + 1)
                          : HUGE_VAL;
}

/* A cycle's value just now is the sum of the two. */
typedef struct {
    double from, change;
} Parts;

/* `key` is the particle's. If `unit` is not 0, the result is in those parts of the key's own unit, as are its ends. */
static Parts read_value(const Turn *turn, const CycleValue *value, uint64_t key, Draw counter, double unit)
{
    const Meter *meter = turn->meter;
    uint64_t source = value->shared ? cycle_key(turn) : key;
    double from = draw_varied(&value->from, source, counter);
    double to = draw_varied(&value->to, source, counter + 1);
    double progress = meter->duration > 0 ? maths_min(meter->running / meter->duration, 1) : 1;
    double share = curve_number(&value->curve, maths_max(progress, 0));

    if (progress < 0) /* libGDX's first birth comes a millisecond early, where it carries the curve on backwards */
        share += progress * curve_slope(&value->curve, 0).x;
    if (unit > 0) {
        from = whole_part(turn, from * unit);
        to = whole_part(turn, to * unit);
    }
    return (Parts){from, (value->relative ? to : to - from) * share};
}

static double sum_of(Parts parts)
{
    return parts.from + parts.change;
}

static double rate_now(const Turn *turn)
{
    const Emitter *emitter = turn->plan->emitter;
    double rate = emitter_has_cycle(emitter)
                      ? sum_of(read_value(turn, &emitter->cycle.rate, cycle_key(turn), DRAW_CYCLE_RATE, 1))
                      : turn->step->rate;

    return maths_max(rate, 0) * curve_number(&emitter->rate_over_time, ticks_to_seconds(turn->step->from)) +
           turn->step->travelled_rate;
}

static CycleBirthValues cycle_birth_values(const Turn *turn, uint64_t key)
{
    const Cycle *cycle = &turn->plan->emitter->cycle;
    double longest = MILLISECONDS * cycle->longest_life;
    Parts parts = read_value(turn, &cycle->life, key, DRAW_CYCLE_LIFE, MILLISECONDS);
    double life =
        maths_clamp(parts.from + whole_part(turn, parts.change), 0, turn->is_whole ? ceil(longest - SLACK) : longest);
    double head_start =
        whole_part(turn, sum_of(read_value(turn, &cycle->head_start, key, DRAW_CYCLE_HEAD_START, MILLISECONDS)));

    return (CycleBirthValues){life / MILLISECONDS, maths_clamp(head_start, 0, life) / MILLISECONDS,
                              (float)sum_of(read_value(turn, &cycle->width, key, DRAW_CYCLE_WIDTH, 0)),
                              (float)sum_of(read_value(turn, &cycle->height, key, DRAW_CYCLE_HEIGHT, 0)),
                              turn->is_whole ? (float)fmod(turn->step->from, TICKS_PER_MILLISECOND) : 0};
}

static double free_places(const Turn *turn)
{
    int most = turn->plan->emitter->max_alive;

    return most > 0 ? most - (double)turn->meter->deaths.count : HUGE_VAL;
}

/* Returns how many of them found a place. */
static double emit(Turn *turn, double wanted)
{
    const Emitter *emitter = turn->plan->emitter;
    Meter *meter = turn->meter;
    double count = maths_clamp(wanted, 0, free_places(turn));

    turn->fits = turn->fits && (double)turn->births->count + count <= (double)turn->step->room;
    for (size_t left = turn->fits ? (size_t)count : 0; left > 0; left--, meter->births++) {
        uint64_t key = random_bits(turn->step->stream, meter->births);
        Birth birth = {.time = turn->step->time + birth_delay(turn->plan, key),
                       .order = meter->births,
                       .key = key,
                       .ordinal = meter->births,
                       .origin = NO_PARENT,
                       .of_meter = true};

        if (emitter_has_cycle(emitter))
            birth.cycle = cycle_birth_values(turn, birth.key);
        if (emitter->max_alive > 0 || emitter->min_alive > 0)
            ARRAY_PUSH(&meter->deaths, birth_death(turn->plan, &birth));
        ARRAY_PUSH(turn->births, birth);
    }
    return count;
}

static void top_up(Turn *turn)
{
    emit(turn, turn->plan->emitter->min_alive - (double)turn->meter->deaths.count);
}

/* Births are owed while there is room, and those that find none stay owed. */
static void count_births(Turn *turn)
{
    Meter *meter = turn->meter;
    double span = (turn->step->to - turn->step->from) / TICKS_PER_MILLISECOND;

    meter->running -= meter->delay - meter->waited; /* so it is below 0 during the delay, and no fraction is lost */
    meter->waited = meter->delay;
    if (meter->running < -SLACK) {
        meter->running += span;
        return;
    }

    if (free_places(turn) > 0)
        meter->bank += rate_now(turn) * span / MILLISECONDS;
    meter->bank -= emit(turn, floor(meter->bank + SLACK));
    top_up(turn);
    meter->running = maths_min(meter->running, meter->duration + span) + span; /* a cycle may be shorter than a step */
    if (meter->running >= meter->duration - SLACK) {
        meter->is_over = !turn->plan->emitter->cycle.repeat;
        start_cycle(turn);
    }
}

/* The banked time pays for births at the rate of the moment. What finds no room is lost, and so is any fraction of a
 * millisecond. The sums are in single precision, since libGDX's are and a rounding here changes a count. */
static void spend_time(Turn *turn)
{
    float rate = (float)rate_now(turn);
    float bank = (float)turn->meter->bank;
    float interval = rate > 0 ? (float)MILLISECONDS / rate : HUGE_VALF;

    if (bank >= interval) {
        float spent = (float)emit(turn, truncf(bank / interval)) * interval;

        turn->meter->bank = truncf(fmodf(truncf(bank - spent), interval));
    }
}

/* A flow that runs right through a loop would show its one extra birth at every join. */
static bool opens_with_birth(const Turn *turn)
{
    const Emitter *emitter = turn->plan->emitter;

    return (emitter_has_cycle(emitter) && !emitter->cycle.repeat) ||
           rate_now(turn) * ticks_to_seconds(turn->plan->timeline.period) < 1;
}

/* The step after a spell's last starts the next cycle, and emits once before that cycle's delay. */
static void count_milliseconds(Turn *turn)
{
    Meter *meter = turn->meter;
    double span = floor(turn->step->to / TICKS_PER_MILLISECOND) - floor(turn->step->from / TICKS_PER_MILLISECOND);

    if (span == 0 || meter->waited < meter->delay - SLACK) {
        meter->waited += span;
        return;
    }
    if (!meter->has_emitted && opens_with_birth(turn))
        emit(turn, 1);
    meter->has_emitted = true;

    if (meter->running < meter->duration - SLACK)
        meter->running += span;
    else if (turn->plan->emitter->cycle.repeat)
        start_cycle(turn);
    else
        meter->is_over = true;
    if (meter->is_over)
        return;

    meter->bank += span;
    spend_time(turn);
    top_up(turn);
}

static void forget_dead(Meter *meter, Ticks time)
{
    size_t kept = 0;

    FOR_EACH (const Ticks, death, &meter->deaths)
        if (*death >= time)
            meter->deaths.items[kept++] = *death;
    meter->deaths.count = kept;
}

bool meter_step(Meter *meter, const EmitterPlan *plan, const MeterStep *step, Births *births)
{
    Turn turn = {meter, plan, step, births, plan->emitter->counting == COUNTING_MILLISECONDS, true};

    if (meter->is_over)
        return true;
    if (meter->cycles == 0) {
        meter->running = turn.is_whole ? -1 : 0; /* so libGDX gives a first spell of whole steps one step more */
        start_cycle(&turn);
    }
    forget_dead(meter, step->time);
    (turn.is_whole ? count_milliseconds : count_births)(&turn);
    return turn.fits;
}

void meter_copy(Meter *copy, const Meter *meter)
{
    Meter same = *meter;

    same.deaths = copy->deaths;
    same.deaths.count = 0;
    FOR_EACH (const Ticks, death, &meter->deaths)
        ARRAY_PUSH(&same.deaths, *death);
    *copy = same;
}

void meter_free(Meter *meter)
{
    free(meter->deaths.items);
    *meter = (Meter){0};
}
