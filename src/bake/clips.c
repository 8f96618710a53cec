#include "bake/clips.h"

#include "draw/gas/cloud_extent.h"
#include "scene/limits.h"

#define LONGEST_CLEARING 10.0 /* seconds for which an outro waits for gas, after its last particle */

/* Apart from those that stay to the end. */
static bool shows_particles(const Scene *scene, const Snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->crowd_count; i++)
        if (scene->emitters.items[i].visible && !scene->emitters.items[i].stays &&
            snapshot->crowds[i].particles.count > 0)
            return true;
    return false;
}

static bool shows_gas(const Scene *scene, const Snapshot *snapshot)
{
    Rim rim = gas_rim(scene, &snapshot->gas);

    free(rim.items);
    return rim.count > 0;
}

static bool check_length(const Scene *scene, double frames, Error *error)
{
    return frames <= LIMIT_FRAMES ||
           FAIL_INPUT(
               error,
               "%s: with --clips the %s takes up to %.0f frames, past the limit of %d; shorten the longest 'life'",
               scene->path, clip_name(scene->clip), frames, LIMIT_FRAMES);
}

/* A pause proves nothing, as a `delay` or an unseen parent may bring more. So it runs until none can be left. */
static bool count_outro(const Scene *scene, int threads, WarmUpListener warm_up, int *frames, Error *error)
{
    Timeline timeline = timeline_of(scene);
    double longest =
        ceil(ticks_from_seconds(scene_settling_time(scene, ticks_to_seconds(timeline.period))) / timeline.frame) + 2;
    double clearing = scene->gas.enabled ? ceil(ticks_from_seconds(LONGEST_CLEARING) / timeline.frame) : 0;
    Simulation *simulation = simulation_create(scene, threads);
    Snapshot snapshot = {0};
    bool ok = check_length(scene, longest + clearing, error);

    *frames = 1;
    simulation_report_warm_up(simulation, warm_up);
    for (int frame = 0; ok && frame < longest + clearing; frame++) {
        ok = simulation_sample(simulation, timeline_moment_time(&timeline, scene, frame, 0), &snapshot, error);
        if (ok && (shows_particles(scene, &snapshot) || shows_gas(scene, &snapshot)))
            *frames = frame + 2;
        else if (frame >= longest)
            break;
    }
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return ok;
}

bool clips_count_frames(const Scene *scene, int threads, WarmUpListener warm_up, int *frames, Error *error)
{
    if (scene->clip == CLIP_OUTRO)
        return count_outro(scene, threads, warm_up, frames, error);

    double count = scene->frames * (scene->clip == CLIP_INTRO ? scene_intro_periods(scene) : 1);
    *frames = (int)maths_min(count, LIMIT_FRAMES);
    return check_length(scene, count, error);
}
