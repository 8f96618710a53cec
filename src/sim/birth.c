#include "sim/birth.h"

#include "sim/appearance.h"
#include "sim/draws.h"

const Origin NO_PARENT = {.tint = {1, 1, 1}};

double birth_life(const Plan *plan, const Birth *birth)
{
    const Emitter *emitter = plan->emitter;
    if (emitter_has_cycle(emitter))
        return birth->cycle.life;

    double since_start = timeline_clock(&plan->timeline, birth->time - ticks_from_seconds(emitter->start));
    return draw_varied(&emitter->life, birth->key, DRAW_LIFE) * curve_number(&emitter->life_over_time, since_start);
}

Ticks birth_death(const Plan *plan, const Birth *birth)
{
    const Emitter *emitter = plan->emitter;
    double life = birth_life(plan, birth);

    if (emitter->death.opacity_below > 0)
        life *= appearance_fading_point(emitter, birth->key);
    if (!emitter_counts_steps(emitter))
        return birth->time + ticks_from_seconds(life);

    /* Such a birth comes one tick into its step, and a life of whole steps must not outlast the last of them. */
    Ticks early = 1 + (emitter_has_cycle(emitter) ? birth->cycle.early : 0);
    return maths_max(birth_age_zero(plan, birth) + ticks_from_seconds(life) - early, birth->time);
}
