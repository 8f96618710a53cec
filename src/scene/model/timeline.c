#include "scene/model/timeline.h"

#define GAS_FILLING_SECONDS 1.5 /* from when a loop's sources are steady, for their gas to be so too */
#define GAS_BLEND_SECONDS 1.5

/* The last moment, within `seconds` of its start, at which the emitter's own schedule asks for a birth; -1 if none. */
static double last_scheduled_birth(const Emitter *emitter, double seconds)
{
    double window = maths_min(emitter->duration, seconds);
    bool flows = emitter->rate.max > 0 || emitter->rate_over_distance > 0 || emitter->pool.count > 0;
    double last = flows ? window : -1;

    for (size_t i = 0; i < emitter->bursts.count; i++) {
        const Burst *burst = &emitter->bursts.items[i];

        last =
            maths_max(last, burst->times == 0 ? window + burst->time
                                              : maths_min(burst->time + burst->interval * (burst->times - 1), window));
    }
    return last >= 0 ? emitter->start + last : -1;
}

/* Counts only the schedules of the emitters that play in this way. */
static double settling_time_of(const Scene *scene, Playing playing, double seconds)
{
    double *last_cause = memory_allocate(scene->emitters.count, sizeof *last_cause);
    double settled = 0;

    for (size_t i = 0; i < scene->emitters.count; i++)
        last_cause[i] =
            scene->emitters.items[i].clip == playing ? last_scheduled_birth(&scene->emitters.items[i], seconds) : -1;

    for (size_t i = 0; i < scene->emitters.count; i++) {
        size_t index = scene->parents_first[i];
        const Emitter *emitter = &scene->emitters.items[index];
        if (last_cause[index] < 0)
            continue;

        double last_birth = last_cause[index] + varied_at(&emitter->delay, 1);
        double last_death = last_birth + varied_at(&emitter->life, 1) * curve_peak(&emitter->life_over_time);
        settled = maths_max(settled, last_death);
        for (size_t j = 0; j < emitter->sub_emitters.count; j++) {
            const SubEmitter *sub = &emitter->sub_emitters.items[j];

            last_cause[sub->target] =
                maths_max(last_cause[sub->target], sub->when == WHEN_BIRTH ? last_birth : last_death);
        }
    }
    free(last_cause);
    return settled;
}

double scene_settling_time(const Scene *scene, double seconds)
{
    return maths_max(
        settling_time_of(scene, PLAYS_ALWAYS, seconds),
        maths_max(settling_time_of(scene, PLAYS_IN_INTRO, seconds), settling_time_of(scene, PLAYS_IN_OUTRO, seconds)));
}

/* The whole periods from the first birth to the state that a loop's gas returns to. The sources must be steady
 * through all of the blend that leads there. */
static double periods_to_gas_join(const Scene *scene, double period)
{
    double steady = maths_max(maths_max(settling_time_of(scene, PLAYS_ALWAYS, period) - period, 0),
                              settling_time_of(scene, PLAYS_IN_INTRO, period));

    return ceil((steady + GAS_FILLING_SECONDS + maths_min(GAS_BLEND_SECONDS, period)) / period - 1e-9);
}

/* Particles that the gas carries repeat only once it has done so for all of their lives. */
static double periods_to_gas_loop(const Scene *scene, double period)
{
    bool carries = false;

    FOR_EACH (const Emitter, emitter, &scene->emitters)
        carries = carries || emitter_gas_force(emitter) != NULL;
    return periods_to_gas_join(scene, period) +
           (carries ? maths_max(ceil(settling_time_of(scene, PLAYS_ALWAYS, period) / period - 1e-9) - 1, 1) : 0);
}

static void plan_gas_loop(const Scene *scene, Timeline *timeline)
{
    double period = ticks_to_seconds(timeline->period);
    double steps = (double)timeline->steps_per_period;
    Ticks warmup = ticks_from_seconds(scene->warmup);

    timeline->first_frame =
        maths_max(timeline->first_frame, warmup + timeline->period * periods_to_gas_loop(scene, period));
    timeline->gas_join_step =
        (int64_t)maths_min(periods_to_gas_join(scene, period) * steps + floor(warmup / timeline->step), 1e18);
    timeline->gas_blend_steps = (int64_t)maths_clamp(floor(steps * GAS_BLEND_SECONDS / period), 1, steps);
}

Timeline timeline_of(const Scene *scene)
{
    Timeline timeline = {
        .first_frame = ticks_from_seconds(scene->warmup),
        .frame = TICKS_PER_SECOND * scene->fps.denominator / scene->fps.numerator,
        .step = TICKS_PER_SECOND / scene->step_rate,
        .stop = HUGE_VAL,
    };

    if (scene->loop) {
        /* Once the first period's particles are gone, nothing shows that no period came before it. The time up to
         * then is the warm-up; a whole further period is for motion blur, which looks back from frame 0. */
        timeline.period = maths_round(timeline.frame * scene->frames);
        double period = ticks_to_seconds(timeline.period);
        timeline.first_frame += timeline.period * maths_max(ceil(scene_settling_time(scene, period) / period), 1);
        timeline.steps_per_period = (int64_t)ceil(timeline.period / timeline.step - 1e-6);
        timeline.steps_per_period += timeline.steps_per_period == 0;
        timeline.step = timeline.period / (double)timeline.steps_per_period;
        if (scene->gas.enabled)
            plan_gas_loop(scene, &timeline);
    }
    if (scene->shot.clip == CLIP_INTRO)
        timeline.first_frame = 0;

    /* An outro's first frame is the loop's own, to the shutter's close. */
    if (scene->shot.clip == CLIP_OUTRO)
        timeline.stop = timeline_moment_time(&timeline, scene, 0, scene_moments(scene) - 1);
    return timeline;
}

/* What is missing from the first periods is the particles of those before them. The last of these would be gone one
 * period before the first period's own. What plays only in the intro must be gone too. */
double scene_intro_periods(const Scene *scene)
{
    double frame = (double)scene->fps.denominator / scene->fps.numerator;
    double period = frame * scene->frames;
    double look_back = scene_moments(scene) > 1 ? frame * scene->motion_blur.shutter / (2 * DEGREES_PER_TURN) : 0;

    double filled = maths_max(settling_time_of(scene, PLAYS_ALWAYS, period) - period,
                              settling_time_of(scene, PLAYS_IN_INTRO, period));

    return maths_max(ceil((filled + look_back) / period - 1e-9),
                     scene->gas.enabled ? periods_to_gas_loop(scene, period) : 1);
}

Ticks timeline_frame_time(const Timeline *timeline, int frame)
{
    return timeline->first_frame + maths_round(frame * timeline->frame);
}

Ticks timeline_step_time(const Timeline *timeline, int64_t step)
{
    int64_t periods = timeline->period > 0 ? step / timeline->steps_per_period : 0;

    return (double)periods * timeline->period +
           maths_round((double)(step - periods * timeline->steps_per_period) * timeline->step);
}

double timeline_clock(const Timeline *timeline, Ticks time)
{
    return ticks_to_seconds(timeline->period > 0 ? fmod(time, timeline->period) : time);
}

double timeline_fit_frequency(const Timeline *timeline, double frequency)
{
    double period = ticks_to_seconds(timeline->period);

    if (period == 0 || frequency == 0)
        return frequency;
    return copysign(maths_max(maths_round(fabs(frequency) * period), 1) / period, frequency);
}

int scene_moments(const Scene *scene)
{
    return scene->motion_blur.enabled && scene->motion_blur.shutter > 0 ? scene->motion_blur.samples : 1;
}

Ticks timeline_moment_time(const Timeline *timeline, const Scene *scene, int frame, int moment)
{
    double offset = ((moment + 0.5) / scene_moments(scene) - 0.5) * scene->motion_blur.shutter / DEGREES_PER_TURN;

    return maths_max(timeline_frame_time(timeline, frame) + maths_round(offset * timeline->frame), 0);
}
