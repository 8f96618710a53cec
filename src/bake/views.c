#include "bake/views.h"

#include "draw/gas/cloud.h"
#include "scene/limits.h"

enum { SAMPLED_FRAMES = 8, SAMPLED_PARTICLES = 256 /* of each emitter in each of those */ };

#define ALONG_SIGHT 0.95 /* the cosine from which a direction counts as seen end on */
#define ACROSS_SIGHT 0.1 /* the cosine up to which a plane's normal leaves it edge on */
#define THIN 0.25        /* of an effect's width */

typedef ARRAY(Vec3) Points;

static void add_points(const Scene *scene, const Snapshot *snapshot, Points *points)
{
    Rim rim = gas_rim(scene, &snapshot->gas);

    for (size_t k = 0; k < rim.count; k += rim.count / SAMPLED_PARTICLES + 1)
        ARRAY_PUSH(points, rim.items[k]);
    free(rim.items);
    for (size_t i = 0; i < snapshot->group_count; i++) {
        const ParticleGroup *group = &snapshot->groups[i];
        size_t stride = group->particles.count / SAMPLED_PARTICLES + 1;

        for (size_t k = 0; scene->emitters.items[i].visible && k < group->particles.count; k += stride)
            ARRAY_PUSH(points, vec3_load(group->particles.items[k].position));
    }
}

static bool sample_points(const Scene *scene, const ViewsCheck *check, Points *points, Error *error)
{
    Simulation *simulation = simulation_create(scene, check->simulation);
    Timeline timeline = timeline_of(scene);
    Snapshot snapshot = {0};
    bool ok = true;

    for (int frame = 0; ok && frame < scene->frames; frame++) {
        for (int moment = 0; ok && moment < scene_moments(scene); moment++) {
            bool is_sampled = frame % (scene->frames / SAMPLED_FRAMES + 1) == 0 && moment == scene_moments(scene) / 2;

            if (is_sampled || check->is_drawn_next)
                ok = simulation_sample(simulation, timeline_moment_time(&timeline, scene, frame, moment), &snapshot,
                                       error);
            if (ok && is_sampled)
                add_points(scene, &snapshot, points);
        }
    }
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return ok;
}

static double extent_along(const Points *points, int axis)
{
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    FOR_EACH (const Vec3, point, points) {
        low = maths_min(low, vec3_component(*point, axis));
        high = maths_max(high, vec3_component(*point, axis));
    }
    return maths_max(high - low, 0);
}

/* Whether the effect is flat in the xy plane, and the view looks along one of its two lengths. */
static bool collapses(const View *view, Vec3 extent)
{
    return extent.z < THIN * extent.x &&
           (fabs(view->forward.x) > ALONG_SIGHT || (fabs(view->forward.y) > ALONG_SIGHT && extent.y > THIN * extent.x));
}

static const Emitter *find_edge_on(const Scene *scene, const View *view)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible && emitter->primitive == PRIMITIVE_QUAD && emitter->facing.type == FACING_PLANE &&
            fabs(vec3_dot(vec3_unit(emitter->facing.axis), view->forward)) < ACROSS_SIGHT)
            return emitter;
    return NULL;
}

static size_t count_seen(const View *view, const Points *points)
{
    size_t seen = 0;

    FOR_EACH (const Vec3, point, points)
        seen += view_sees(view, view_local(view, *point), 0);
    return seen;
}

/* `flat` is the emitter that is seen edge on, or NULL for the whole effect. */
static const char *advice_for_edge(const Scene *scene, const View *view, const Emitter *flat, bool has_pitch)
{
    if (flat != NULL && fabs(vec3_dot(vec3_unit(flat->facing.axis), view->right)) > ALONG_SIGHT)
        return "it faces across that view, so no --pitch helps; to keep it in sight, remove its 'facing' and give it "
               "`align: launch` and a 'height' above its 'size'";
    if (scene_ground(scene) == GROUND_XY)
        return "raise --pitch, or leave it out to turn the effect in the picture's plane";
    return has_pitch ? "change --pitch to look at its face, or --set camera.ground=xy to turn it in the picture's plane"
                     : "add --pitch 30 to look down on it, or --set camera.ground=xy to turn it in the picture's plane";
}

static void warn_of_views(const Scene *scene, const ViewsCheck *check, const Points *points, StringList *warnings)
{
    const Vec3 extent = {extent_along(points, 0), extent_along(points, 1), extent_along(points, 2)};
    const Place place = {.file = scene->path};
    Timeline timeline = timeline_of(scene);
    double clock = timeline_clock(&timeline, timeline_frame_time(&timeline, 0));
    View own = view_at(scene, clock);
    Scene turned = *scene;
    bool told_of_edge = check->pitched.has_pitch && check->pitched.pitch == 0 && scene_ground(scene) == GROUND_XZ;
    bool told_of_sheet = !scene->gas.enabled || !gas_is_flat(&scene->gas);
    bool told_of_miss = check->is_fitted;

    for (int i = 0; i < check->count; i++) {
        turned.shot.orbit = views_orbit(check->pitched, i, check->count);
        View view = view_at(&turned, clock);
        const Emitter *flat = find_edge_on(scene, &view);

        if (!told_of_sheet && fabs(view.forward.z) < ACROSS_SIGHT) {
            string_list_warn(warnings, place,
                             "the gas is flat, and view %d shows it edge on; give its 'size' a depth, or %s to turn it "
                             "in the picture's plane",
                             i, scene_ground(scene) == GROUND_XY ? "leave out --pitch" : "add --set camera.ground=xy");
            told_of_sheet = told_of_edge = true;
        }
        if (!told_of_edge && (flat != NULL || collapses(&view, extent))) {
            string_list_warn(warnings, place, "'%s' is flat, and view %d shows it edge on; %s",
                             flat != NULL ? flat->name : scene->name, i,
                             advice_for_edge(scene, &view, flat, check->pitched.has_pitch));
            told_of_edge = true;
        }
        if (!told_of_miss && 2 * count_seen(&view, points) < count_seen(&own, points)) {
            string_list_warn(warnings, place,
                             "view %d misses most of the effect, which turns round the world's origin; add --fit", i);
            told_of_miss = true;
        }
    }
}

/* Whether it is all upright sprites, on the axis that the views go round. */
static bool looks_the_same_all_round(const Scene *scene, const Points *points)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->visible && (!emitter_is_billboard(emitter) || emitter->align != ALIGN_NONE ||
                                 emitter_tumbles(emitter) || shader_is_given(&emitter->shader)))
            return false;
    FOR_EACH (const Vec3, point, points)
        if (point->x != 0 || point->z != 0)
            return false;
    return points->count > 0 && scene_ground(scene) == GROUND_XZ;
}

bool views_warn(const Scene *scene, const ViewsCheck *check, StringList *warnings, Error *error)
{
    Points points = {0};
    bool ok = sample_points(scene, check, &points, error);

    if (scene->emitters.count == 0)
        string_list_warn(warnings, (Place){.file = scene->path},
                         "it has no emitters, so --views and --pitch have nothing to turn");
    if (ok && check->count > 1 && looks_the_same_all_round(scene, &points))
        string_list_warn(warnings, (Place){.file = scene->path},
                         "every view is the same, as its sprites stay upright; add --set camera.ground=xy to turn them "
                         "in the picture's plane");
    if (ok)
        warn_of_views(scene, check, &points, warnings);
    free(points.items);
    return ok;
}

#define LONGEST_CLEARING 10.0 /* seconds for which an outro waits for gas, after its last particle */

/* Apart from those that stay to the end. */
static bool shows_particles(const Scene *scene, const Snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->group_count; i++)
        if (scene->emitters.items[i].visible && !scene->emitters.items[i].stays &&
            snapshot->groups[i].particles.count > 0)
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
               scene->path, clip_name(scene->shot.clip), frames, LIMIT_FRAMES);
}

/* A pause proves nothing, as a `delay` or an unseen parent may bring more. So it runs until none can be left. */
static bool count_outro(const Scene *scene, SimulationOptions options, int *frames, Error *error)
{
    Timeline timeline = timeline_of(scene);
    double longest =
        ceil(ticks_from_seconds(scene_settling_time(scene, ticks_to_seconds(timeline.period))) / timeline.frame) + 2;
    double clearing = scene->gas.enabled ? ceil(ticks_from_seconds(LONGEST_CLEARING) / timeline.frame) : 0;
    Simulation *simulation = simulation_create(scene, options);
    Snapshot snapshot = {0};
    bool ok = check_length(scene, longest + clearing, error);

    *frames = 1;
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

bool clips_count_frames(const Scene *scene, SimulationOptions options, int *frames, Error *error)
{
    if (scene->shot.clip == CLIP_OUTRO)
        return count_outro(scene, options, frames, error);

    double count = scene->frames * (scene->shot.clip == CLIP_INTRO ? scene_intro_periods(scene) : 1);
    *frames = (int)maths_min(count, LIMIT_FRAMES);
    return check_length(scene, count, error);
}
