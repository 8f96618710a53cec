#include "export/framing.h"

#include "draw/primitives.h"

#define FAINTEST_OPACITY (0.25 / 255)

/* How far the particles reach past each side of a view, measured across it. The sides of a perspective view slope. */
typedef struct {
    const Scene *scene;
    View view;
    double slope[2];    /* of the sides, in x and in y, within the margin */
    double reach[2][2]; /* for each of those, on the low side and the high */
    int first_seed, last_seed;
    bool has_pixel_sizes;
    int frame, last_frame;
    WarmUpListener warm_up;
} Survey;

static void include_box(void *context, Vec3 position, double half_width, double half_height)
{
    Survey *survey = context;
    Vec3 local = view_local(&survey->view, position);

    survey->last_frame = survey->frame;

    for (int axis = 0; axis < 2; axis++) {
        double past = (axis == 0 ? half_width : half_height) - survey->slope[axis] * local.z;

        survey->reach[axis][0] = maths_max(survey->reach[axis][0], past - vec3_component(local, axis));
        survey->reach[axis][1] = maths_max(survey->reach[axis][1], past + vec3_component(local, axis));
    }
}

static void include_particle(Survey *survey, const Emitter *emitter, const Crowd *crowd, size_t index)
{
    double depth = view_local(&survey->view, vec3_load(crowd->particles.items[index].position)).z;

    primitive_of(emitter)->bound((BoundsSink){include_box, survey}, emitter, crowd, index,
                                 view_units_per_size(&survey->view, survey->scene, emitter, depth));
}

static void include_snapshot(Survey *survey, const Snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->crowd_count; i++) {
        const Emitter *emitter = &survey->scene->emitters.items[i];
        const Crowd *crowd = &snapshot->crowds[i];
        bool fades_by_opacity = emitter->blend.premultiply_color || emitter->blend.source_color == FACTOR_SRC_ALPHA;

        survey->has_pixel_sizes |= emitter->size_unit == SIZE_PIXELS;
        for (size_t k = 0; emitter->visible && k < crowd->particles.count; k++) {
            const Particle *particle = &crowd->particles.items[k];

            if (particle->width > 0 &&
                (!fades_by_opacity || particle->color[3] * maths_max(particle->intensity, 1) > FAINTEST_OPACITY))
                include_particle(survey, emitter, crowd, k);
        }
    }
}

static bool survey_seed(Survey *survey, int seed, int threads, Error *error)
{
    Scene scene = *survey->scene;
    scene.seed = seed;

    Simulation *simulation = simulation_create(&scene, threads);
    Timeline timeline = timeline_of(&scene);
    Snapshot snapshot = {0};
    int last_moment = scene_moments(&scene) - 1;
    bool ok = true;

    simulation_report_warm_up(simulation, survey->warm_up);
    for (survey->frame = 0; ok && survey->frame < scene.frames; survey->frame++) {
        for (int end = 0; ok && end <= (last_moment > 0); end++) { /* the shutter's opening and its closing */
            ok =
                simulation_sample(simulation, timeline_moment_time(&timeline, &scene, survey->frame, end * last_moment),
                                  &snapshot, error);
            if (ok)
                include_snapshot(survey, &snapshot);
        }
    }
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return ok;
}

static bool survey_run(Survey *survey, int threads, Error *error)
{
    bool ok = true;

    survey->reach[0][0] = survey->reach[0][1] = survey->reach[1][0] = survey->reach[1][1] = -HUGE_VAL;
    survey->last_frame = -1;
    for (long seed = survey->first_seed; ok && seed <= survey->last_seed; seed++)
        ok = survey_seed(survey, (int)seed, threads, error);
    return ok;
}

static View first_view(const Scene *scene)
{
    Timeline timeline = timeline_of(scene);

    return view_at(scene, timeline_clock(&timeline, timeline_frame_time(&timeline, 0)));
}

bool framing_bounds(const Scene *scene, int threads, Bounds *bounds, Error *error)
{
    Survey survey = {scene, first_view(scene), .first_seed = scene->seed, .last_seed = scene->seed};
    bool ok = survey_run(&survey, threads, error);

    bounds->last_frame = survey.last_frame;
    bounds->low = vec3_subtract(survey.view.eye, (Vec3){survey.reach[0][0], survey.reach[1][0], 0});
    bounds->high = vec3_add(survey.view.eye, (Vec3){survey.reach[0][1], survey.reach[1][1], 0});
    return ok;
}

/* Moves the view so that the reaches touch its sides. `usable` is the share of the image within the margin.
 * Returns by how much its scale changed. */
static double close_in(Survey *survey, const double usable[2])
{
    View *view = &survey->view;
    const double halves[2] = {view->half_width, view->half_height};
    double growth = -HUGE_VAL; /* orthographic: of the view; perspective: the distance to back away */

    for (int axis = 0; axis < 2; axis++) {
        const double *reach = survey->reach[axis];

        view->eye = vec3_along(view->eye, axis == 0 ? view->right : view->up, (reach[1] - reach[0]) / 2);
        growth = maths_max(growth, (reach[0] + reach[1]) / 2 / (halves[axis] * usable[axis]));
    }
    if (view->perspective) {
        view->eye = vec3_along(view->eye, view->forward, -growth);
        return fabs(growth) / maths_max(vec3_distance(view->eye, curve_vector(&survey->scene->camera.target, 0)), 1e-9);
    }
    view->half_width *= growth;
    view->half_height *= growth;
    return fabs(growth - 1);
}

bool framing_fit(const Scene *scene, int first_seed, int last_seed, int threads, WarmUpListener warm_up, View *view,
                 Error *error)
{
    enum { MOST_ROUNDS = 12 };
    const double margin_pixels =
        2 + scene->size.height * (scene->hdr.bloom.enabled ? 0.01 + 2.5 * scene->hdr.bloom.radius : 0.01);
    const double usable[2] = {maths_max(1 - 2 * margin_pixels / scene->size.width, 0.25),
                              maths_max(1 - 2 * margin_pixels / scene->size.height, 0.25)};
    Survey survey = {scene, first_view(scene), .first_seed = first_seed, .last_seed = last_seed, .warm_up = warm_up};

    if (survey.view.perspective) {
        survey.slope[0] = survey.view.half_width * usable[0];
        survey.slope[1] = survey.view.half_height * usable[1];
    }

    /* A size in pixels covers more of the world as the view widens, so the two are settled by turns. */
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!survey_run(&survey, threads, error))
            return false;
        if (survey.last_frame < 0)
            return FAIL_INPUT(error, "%s: no particle ever shows, so there is nothing for --fit to frame; %s",
                              scene->path, scene->emitters.count > 0 ? "check the births" : "leave it out");
        if (close_in(&survey, usable) < 0.002 || !survey.has_pixel_sizes)
            break;
    }
    *view = survey.view;
    return true;
}

char *framing_camera_yaml(const Scene *scene, const View *view)
{
    Timeline timeline = timeline_of(scene);
    Vec3 eye = view->eye;
    Vec3 target = vec3_add(eye, view->forward);

    if (!view->perspective)
        return string_printf("{center: [%.9g, %.9g, %.9g], height: %.9g}", eye.x, eye.y, eye.z, 2 * view->half_height);
    return string_printf("{type: perspective, position: [%.17g, %.17g, %.17g], target: [%.17g, %.17g, %.17g], up: "
                         "[%.9g, %.9g, %.9g], fov: %.9g, near: %.9g, far: %.9g}",
                         eye.x, eye.y, eye.z, target.x, target.y, target.z, view->up.x, view->up.y, view->up.z,
                         curve_number(&scene->camera.fov, timeline_clock(&timeline, timeline_frame_time(&timeline, 0))),
                         view->near, view->far);
}
