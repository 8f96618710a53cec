#include "sim/birth/birth.h"

#include "sim/appearance.h"

const Origin NO_PARENT = {.tint = {1, 1, 1}};

Ticks birth_delay(const EmitterPlan *plan, uint64_t key)
{
    return ticks_from_seconds(draw_varied(&plan->emitter->delay, key, DRAW_DELAY));
}

double birth_life(const EmitterPlan *plan, const Birth *birth)
{
    const Emitter *emitter = plan->emitter;
    double since_start = timeline_clock(&plan->timeline, birth->time - ticks_from_seconds(emitter->start));
    double life =
        birth_is_of_cycle(plan, birth) ? birth->cycle.life : draw_varied(&emitter->life, birth->key, DRAW_LIFE);

    return emitter->cycle.outlives ? life : life * curve_number(&emitter->life_over_time, since_start);
}

Ticks birth_death(const EmitterPlan *plan, const Birth *birth)
{
    const Emitter *emitter = plan->emitter;
    double life = birth_life(plan, birth);

    if (emitter->death.opacity_below > 0)
        life *= appearance_fading_point(emitter, birth->key);
    if (!birth->is_counted)
        return birth->time + ticks_from_seconds(life);

    /* Such a birth comes one tick into its step, and a life of whole steps must not outlast the last of them. */
    Ticks early = 1 + (emitter_has_cycle(emitter) ? birth->cycle.early : 0);
    return maths_max(birth_age_zero(plan, birth) + ticks_from_seconds(life) - early, birth->time);
}
