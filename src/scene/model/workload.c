/* The run is cut into equal intervals, and each emitter's requests, births and deaths are counted up to the end of
 * each. Parents go first, so that their births and deaths can become their sub-emitters' requests.
 *
 * Only add_own_births knows the kinds of birth, and only as rough counts; the rest works on any count. A new kind need
 * not be added here: if it is left out, no scene is wrongly refused, and the simulation still enforces the limits. */
#include "scene/model/workload.h"

#include "scene/model/timeline.h"

enum { MOST_INTERVALS = 256, QUANTILES = 8, MANY_EVENTS = 1000 };

#define SHORTEST_LIFE 1e-12 /* seconds; stands for none, to divide by */

/* A running count. Entry 0 is the moment before the run, and is 0. */
typedef struct {
    double total[MOST_INTERVALS + 1];
    double at_once; /* the most that fall at a single moment, which the intervals would smear out */
} Series;

/* The births that are asked of one emitter. */
typedef struct {
    Series series;
    Tally largest;  /* the source that asks for the most */
    double of_flow; /* the part that comes from its own rate, which `max_alive` can skip unseen */
} Requests;

typedef struct {
    const Scene *scene;
    bool is_least;
    double period; /* of a loop, in seconds; otherwise 0 */
    double step, interval;
    int intervals;
    Requests *requests; /* one for each emitter */
} Model;

static double series_at(const Series *series, double position)
{
    int before = (int)maths_clamp(position, 0, MOST_INTERVALS - 1);

    return position <= 0 ? 0 : maths_mix(series->total[before], series->total[before + 1], position - before);
}

static double typical(const Model *model, const Varied *varied)
{
    return varied_at(varied, model->is_least ? 0 : 0.5);
}

static double mean_of(const Varied *varied)
{
    double sum = 0;

    for (int i = 0; i < QUANTILES; i++)
        sum += varied_at(varied, (i + 0.5) / QUANTILES);
    return sum / QUANTILES;
}

/* The same events, each put off by its own draw of `seconds`, times `scale`. */
static Series put_off(const Model *model, const Series *series, const Varied *seconds, double scale)
{
    int draws = varied_is_constant(seconds) ? 1 : QUANTILES;
    Series later = {.at_once = draws == 1 ? series->at_once : 0};

    for (int draw = 0; draw < draws; draw++) {
        double shift = scale * varied_at(seconds, (draw + 0.5) / draws) / model->interval;

        for (int i = 1; i <= model->intervals; i++)
            later.total[i] += series_at(series, i - shift) / draws;
    }
    return later;
}

static void tally_offer(Tally *largest, double amount, const Emitter *emitter, const Node *key)
{
    if (amount > largest->amount)
        *largest = (Tally){amount, emitter, key};
}

static void add_requests(const Model *model, size_t index, const Series *series, double factor, const Node *key)
{
    Requests *requests = &model->requests[index];
    double whole = factor * series->total[model->intervals];

    for (int i = 1; i <= model->intervals; i++)
        requests->series.total[i] += factor * series->total[i];
    requests->series.at_once = maths_max(requests->series.at_once, maths_min(factor * series->at_once, whole));
    tally_offer(&requests->largest, whole, &model->scene->emitters.items[index], key);
}

/* No more of one burst or event are looked at than could fill the emitter, unless they may be born with no life. */
static double group_size(const Model *model, const Emitter *emitter, const Varied *count)
{
    bool is_cut = emitter_caps_in_order(emitter) && (model->is_least || curve_least(&emitter->life_over_time) > 0);

    return maths_min(model->is_least ? maths_round(typical(model, count)) : typical(model, count),
                     is_cut ? emitter->max_alive : HUGE_VAL);
}

/* An emitter's own births. They fall within a window of time: once, or in each period of a loop. */

static double window_of(const Model *model, const Emitter *emitter)
{
    double rest_of_run = maths_max(model->interval * model->intervals - emitter->start, 0);
    const Cycle *cycle = &emitter->cycle;
    double rounds = emitter_has_cycle(emitter) && !cycle->repeat
                        ? typical(model, &cycle->delay) + typical(model, &cycle->duration) + model->step
                        : HUGE_VAL;

    return maths_min(maths_min(emitter->duration, rounds), model->period > 0 ? model->period : rest_of_run);
}

/* `in_window` counts over equal slices of the window, as many as the run has intervals. Returns the whole count. */
static double add_window(const Model *model, size_t index, const Series *in_window, double factor, const Node *key)
{
    const Emitter *emitter = &model->scene->emitters.items[index];
    const double window = window_of(model, emitter);
    Series in_run = {.at_once = in_window->at_once};

    for (int i = 1; i <= model->intervals; i++) {
        double seconds = i * model->interval - emitter->start;
        double periods = model->period > 0 ? floor(maths_max(seconds, 0) / model->period) : 0;
        double share = maths_min((seconds - periods * model->period) / window, 1);

        in_run.total[i] = periods * in_window->total[model->intervals] + series_at(in_window, share * model->intervals);
    }
    add_requests(model, index, &in_run, factor, key);
    return in_run.total[model->intervals];
}

/* Births a second. Those of a cycle or of `min_alive` are spread evenly, and none of them is certain. */
static double rate_at(const Model *model, const Emitter *emitter, double seconds, double slice)
{
    const Cycle *cycle = &emitter->cycle;
    double speed = vec3_length(curve_mean_slope(&emitter->position, emitter->start + seconds, slice));
    double life = maths_max(mean_of(&emitter->life) * curve_peak(&emitter->life_over_time), model->step);
    double spell = typical(model, &cycle->duration) + model->step;
    double rate = (emitter_has_cycle(emitter) ? cycle_value_mean(&cycle->rate) : typical(model, &emitter->rate)) *
                  curve_number(&emitter->rate_over_time, seconds);

    if (emitter_counts_steps(emitter) && emitter->max_alive > 0)
        rate = maths_min(rate, emitter->max_alive / model->step);
    if (emitter_counts_steps(emitter) && model->is_least)
        return emitter_has_cycle(emitter) || emitter->counting == COUNTING_MILLISECONDS ? 0 : rate;
    rate = maths_max(rate, emitter->min_alive / maths_min(life, slice * model->intervals));
    return rate * (spell / (spell + typical(model, &cycle->delay))) + emitter->rate_over_distance * speed;
}

static const Node *key_of_flow(const Emitter *emitter)
{
    const char *key = !emitter_counts_steps(emitter) ? (emitter->rate.max > 0 ? "rate" : "rate_over_distance")
                      : GIVEN(emitter, "rate")       ? "rate"
                      : GIVEN(emitter, "min_alive")  ? "min_alive"
                      : GIVEN(emitter, "cycle")      ? "cycle"
                                                     : "counting";

    return node_get(emitter->source, key);
}

static double bursts_within(const Burst *burst, double seconds)
{
    double repeats = burst->interval > 0 ? floor((seconds - burst->time) / burst->interval) : 0;

    return seconds < burst->time ? 0 : maths_min(repeats + 1, burst->times > 0 ? burst->times : HUGE_VAL);
}

static void add_own_births(const Model *model, size_t index)
{
    const Emitter *emitter = &model->scene->emitters.items[index];
    const double slice = window_of(model, emitter) / model->intervals;
    Series counts = {0};

    if (slice <= 0)
        return;
    for (int i = 1; i <= model->intervals && (emitter->rate.max > 0 || emitter->rate_over_distance > 0); i++) {
        double rate = rate_at(model, emitter, (i - 0.5) * slice, slice);

        for (int end = i - 1; end <= i && model->is_least; end++)
            rate = maths_min(rate, rate_at(model, emitter, end * slice, slice));
        counts.total[i] = counts.total[i - 1] + rate * slice;
    }
    model->requests[index].of_flow = add_window(model, index, &counts, 1, key_of_flow(emitter));

    counts.at_once = 1;
    if (emitter->pool.count > 0) { /* how many lives each of its particles has begun */
        for (int i = 1; i <= model->intervals; i++)
            counts.total[i] = maths_max(i * slice / mean_of(&emitter->life), model->period > 0 ? 0 : 1);
        add_window(model, index, &counts, emitter->pool.count, node_get(emitter->source, "pool"));
    }
    FOR_EACH (const Burst, burst, &emitter->bursts) {
        for (int i = 1; i <= model->intervals; i++) /* a burst at a window's very end does not happen */
            counts.total[i] = bursts_within(burst, i * slice - 1e-9);
        add_window(model, index, &counts, group_size(model, emitter, &burst->count), node_get(burst->source, "count"));
    }
}

/* What becomes of an emitter's requests, whatever their source. */

static bool may_die_early(const Emitter *emitter)
{
    FOR_EACH (const Collider, collider, &emitter->colliders)
        if (collider->response == RESPONSE_DIE)
            return true;
    return IS_PRESENT(&emitter->death.outside) || emitter->death.leaves_view || emitter->death.opacity_below > 0;
}

static double life_scale(const Model *model, const Emitter *emitter)
{
    if (!model->is_least)
        return curve_peak(&emitter->life_over_time);
    return may_die_early(emitter) ? 0 : curve_least(&emitter->life_over_time);
}

/* Only the first fill is certain. After it, each place can be taken once in a life. */
static void apply_cap(const Model *model, const Emitter *emitter, Series *births)
{
    double cap = emitter->max_alive;
    double asked_before = 0;
    double free_places = cap;

    for (int i = 1; i <= model->intervals; i++) {
        double since_start = (i - 1) * model->interval - emitter->start;
        double life = mean_of(&emitter->life) * curve_number(&emitter->life_over_time, since_start);
        double refill = model->is_least ? 0 : cap * model->interval / maths_max(life, SHORTEST_LIFE);
        double admitted = maths_min(births->total[i] - asked_before, free_places + refill);

        free_places = maths_min(free_places + refill - admitted, cap);
        asked_before = births->total[i];
        births->total[i] = births->total[i - 1] + admitted;
    }
    births->at_once = maths_min(births->at_once, cap);
}

typedef struct {
    Series due; /* the requests, after their `delay` */
    Series births, deaths;
    Series seconds_lived; /* by all of its particles together */
} Lives;

static double alive_at(const Emitter *emitter, const Lives *lives, int interval)
{
    int most = emitter->max_alive + emitter->pool.count; /* it cannot have both */

    return maths_min(lives->births.total[interval] - lives->deaths.total[interval], most > 0 ? most : HUGE_VAL);
}

static void follow_lives(const Model *model, const Emitter *emitter, const Series *requests, Lives *lives)
{
    lives->due = put_off(model, requests, &emitter->delay, 1);
    lives->births = lives->due;
    if (emitter->max_alive > 0)
        apply_cap(model, emitter, &lives->births);
    lives->deaths = put_off(model, &lives->births, &emitter->life, life_scale(model, emitter));

    lives->seconds_lived = (Series){0};
    for (int i = 1; i <= model->intervals; i++)
        lives->seconds_lived.total[i] =
            lives->seconds_lived.total[i - 1] +
            model->interval * (alive_at(emitter, lives, i - 1) + alive_at(emitter, lives, i)) / 2;
}

/* How often the sub-emitter's event happens for each entry of `events`, which is set to the series that it follows. */
static double events_of(const Model *model, const Emitter *parent, const SubEmitter *sub, const Lives *lives,
                        const Series **events)
{
    bool likely = !model->is_least;
    double shortest_life = maths_max(mean_of(&parent->life) * life_scale(model, parent), SHORTEST_LIFE);

    switch (sub->when) {
    case WHEN_BIRTH:
        *events = &lives->births;
        return 1;
    case WHEN_PATH: /* the first comes at the age 1 / rate */
        *events = &lives->seconds_lived;
        return likely ? sub->rate : maths_max(sub->rate - 1 / shortest_life, 0);
    case WHEN_COLLISION:
        *events = &lives->births;
        return likely && parent->colliders.count > 0;
    default:
        *events = &lives->deaths;
        return likely || (!may_die_early(parent) && curve_is_constant(&parent->life_over_time));
    }
}

static void feed_children(const Model *model, const Emitter *parent, const Lives *lives)
{
    FOR_EACH (const SubEmitter, sub, &parent->sub_emitters) {
        const Series *events = NULL;
        double happenings = events_of(model, parent, sub, lives, &events) * sub->probability;
        bool is_left_to_chance = sub->probability < 1 && happenings * events->total[model->intervals] < MANY_EVENTS;
        const char *key = GIVEN(sub, "count") ? "count" : GIVEN(sub, "rate") ? "rate" : "emitter";

        if (!model->is_least || !is_left_to_chance)
            add_requests(model, sub->target, events,
                         happenings * group_size(model, &model->scene->emitters.items[sub->target], &sub->count),
                         node_get(sub->source, key));
    }
}

/* Births wait for their `delay`, and a whole step's are held at once, however short their lives. */
static double held_at(const Model *model, const Emitter *emitter, const Series *requests, const Lives *lives,
                      int interval)
{
    double alive = alive_at(emitter, lives, interval);
    double in_one_step = requests->total[interval] - series_at(requests, interval - model->step / model->interval);

    if (emitter_caps_in_order(emitter) || emitter->pool.count > 0)
        return alive;
    return maths_max(alive + requests->total[interval] - lives->due.total[interval], in_one_step);
}

/* The totals over all emitters, as they are added. */
typedef struct {
    Workload workload;
    double held[MOST_INTERVALS + 1];
    double births, trail_points;
} Sums;

static void add_emitter(const Model *model, size_t index, Sums *sums)
{
    const Emitter *emitter = &model->scene->emitters.items[index];
    const Requests *requests = &model->requests[index];
    const int last = model->intervals;
    Lives lives;

    add_own_births(model, index);
    follow_lives(model, emitter, &requests->series, &lives);
    feed_children(model, emitter, &lives);

    double most_held = requests->series.at_once;
    double most_alive = maths_min(lives.births.at_once, lives.births.total[last]);
    for (int i = 1; i <= last; i++) {
        double held = held_at(model, emitter, &requests->series, &lives, i);

        sums->held[i] += held;
        most_held = maths_max(most_held, held);
        most_alive = maths_max(most_alive, alive_at(emitter, &lives, i));
    }
    if (emitter_caps_in_order(emitter))
        most_held = most_alive;

    double unseen = emitter_caps_in_order(emitter) ? requests->of_flow : 0;
    double births = maths_max(requests->series.total[last] - unseen, lives.births.total[last]);
    double trail_points = emitter_has_trail(emitter) ? most_alive * emitter->trail.points : 0;
    tally_offer(&sums->workload.particles, most_held, emitter, requests->largest.key);
    tally_offer(&sums->workload.trail_points, trail_points, emitter, requests->largest.key);
    tally_offer(&sums->workload.births, births, emitter, requests->largest.key);
    sums->births += births;
    sums->trail_points += trail_points;
    sums->workload.particle_steps += lives.seconds_lived.total[last] / model->step;
}

Workload scene_workload(const Scene *scene, Estimate estimate)
{
    Timeline timeline = timeline_of(scene);
    Ticks end = timeline_frame_time(&timeline, scene->frames - 1);
    Sums sums = {.workload = {.steps = end / timeline.step,
                              .warm_up_steps = timeline.first_frame / timeline.step,
                              .seconds = ticks_to_seconds(end)}};
    Model model = {.scene = scene,
                   .is_least = estimate == ESTIMATE_LEAST,
                   .period = ticks_to_seconds(timeline.period),
                   .step = ticks_to_seconds(timeline.step),
                   .intervals = (int)maths_clamp(ceil(sums.workload.steps), 1, MOST_INTERVALS),
                   .requests = memory_allocate(scene->emitters.count, sizeof(Requests))};

    model.interval = (sums.workload.seconds + 1e-8) / model.intervals; /* a burst in the last frame counts */
    for (size_t i = 0; i < scene->emitters.count; i++)
        add_emitter(&model, scene->parents_first[i], &sums);
    for (int i = 1; i <= model.intervals; i++)
        sums.workload.particles.amount = maths_max(sums.workload.particles.amount, sums.held[i]);
    sums.workload.births.amount = sums.births;
    if (estimate == ESTIMATE_LIKELY) /* the emitters may not all peak together */
        sums.workload.trail_points.amount = sums.trail_points;
    free(model.requests);
    return sums.workload;
}

const char *tally_remedy(Tally tally)
{
    if (tally.emitter->max_alive > 0)
        return emitter_caps_in_order(tally.emitter)
                   ? "lower it or 'max_alive'"
                   : "lower it, or make 'delay' constant so that 'max_alive' can skip births at no cost";
    return tally.emitter->pool.count > 0 ? "lower it" : "lower it, shorten 'life' or set 'max_alive'";
}
