/* The limits on a scene's steps and particles. */
#include "scene/model/workload.h"
#include "scene/rules/rules.h"

static bool check_length(const Scene *scene, const Workload *least, Error *error)
{
    const char *blamed = scene->loop                               ? "loop"
                         : least->warm_up_steps > least->steps / 2 ? "warmup"
                         : GIVEN(scene, "frames")                  ? "frames"
                                                                   : "duration";

    if (least->seconds > LIMIT_SECONDS)
        return FAIL_AT(error, node_place_of(scene->source, blamed),
                       "the scene runs for %.0f seconds with its warm-up, past the limit of %d; shorten it",
                       least->seconds, LIMIT_SECONDS);
    if (least->steps > LIMIT_STEPS)
        return FAIL_AT(error, node_place_of(scene->source, GIVEN(scene, "step_rate") ? "step_rate" : blamed),
                       "the scene takes %.0f steps, past the limit of %d; lower 'step_rate', 'warmup' or 'frames'",
                       least->steps, LIMIT_STEPS);
    return true;
}

static bool passes(Tally tally, int limit)
{
    return tally.amount > limit * LEAST_ESTIMATE_ERROR;
}

static bool fail_tally(Tally tally, int limit, const char *what, const char *remedy, Error *error)
{
    return FAIL_AT(error, tally.key->place,
                   "with this '%s' of '%s' the scene has %.0f %s at once, past the limit of %d; %s", tally.key->key,
                   tally.emitter->name, tally.amount, what, limit, remedy);
}

/* By the least estimate, so that no scene that fits is refused. The simulation checks the true count as it runs. */
bool scene_check_budget(const Scene *scene, Error *error)
{
    Workload least = scene_workload(scene, ESTIMATE_LEAST);

    if (!check_length(scene, &least, error))
        return false;
    if (passes(least.particles, LIMIT_PARTICLES))
        return fail_tally(least.particles, LIMIT_PARTICLES, "particles", tally_remedy(least.particles), error);
    if (passes(least.trail_points, LIMIT_TRAIL_POINTS))
        return fail_tally(least.trail_points, LIMIT_TRAIL_POINTS, "trail points", "lower it or the trail's 'points'",
                          error);
    return true;
}
