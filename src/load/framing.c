#include "load/framing.h"

#include "draw/gas/cloud.h"
#include "draw/primitives/primitives.h"

#define FAINTEST_OPACITY (0.25 / 255)

/* A survey, and the view through which it is measuring. */
typedef struct {
    Survey *survey;
    const Surveyed *subject;
    double clock;
    View view;
    Vec3 origin; /* the world's, from view_local */
    int frame, last_frame;
} Look;

static double first_clock(const Scene *scene)
{
    Timeline timeline = timeline_of(scene);

    return timeline_clock(&timeline, timeline_frame_time(&timeline, 0));
}

static void look_through(Look *look, double clock)
{
    look->clock = clock;
    look->view = view_at(look->subject->scene, clock);
    look->origin = view_local(&look->view, (Vec3){0, 0, 0});
}

static double half_side(const View *view, int axis)
{
    return axis == 0 ? view->half_width : view->half_height;
}

static double mean_depth(const Survey *survey)
{
    return (survey->depth[0][0] + survey->depth[0][1] + survey->depth[1][0] + survey->depth[1][1]) / 4;
}

/* `outward` is from the origin towards that side, and `depth` from the origin too. */
static void reach_to(Look *look, int axis, int side, double outward, double depth)
{
    Survey *survey = look->survey;
    double slope = look->view.perspective ? half_side(&look->view, axis) * survey->usable[axis] : 0;
    double reach = (outward - slope * depth) / look->subject->unit[axis];

    if (reach > survey->reach[axis][side]) {
        survey->reach[axis][side] = reach;
        survey->depth[axis][side] = depth;
        survey->beyond =
            look->view.perspective ? look->view.half_height * mean_depth(survey) / look->subject->unit[1] : 0;
    }
}

static void include_box(void *context, Vec3 position, double half_width, double half_height)
{
    Look *look = context;
    Vec3 offset = vec3_subtract(view_local(&look->view, position), look->origin);

    look->last_frame = look->frame;
    for (int axis = 0; axis < 2; axis++) {
        double half = axis == 0 ? half_width : half_height;

        reach_to(look, axis, 0, half - vec3_component(offset, axis), offset.z);
        reach_to(look, axis, 1, half + vec3_component(offset, axis), offset.z);
    }
}

static void include_particle(Look *look, const Emitter *emitter, const ParticleGroup *group, size_t index)
{
    double depth = view_local(&look->view, vec3_load(group->particles.items[index].position)).z;

    primitive_of(emitter)->bound((BoundsSink){include_box, look, look->clock}, emitter, group, index,
                                 view_units_per_size(&look->view, look->subject->scene, emitter, depth));
}

static void include_snapshot(Look *look, const Snapshot *snapshot)
{
    Rim rim = gas_rim(look->subject->scene, &snapshot->gas);

    look_through(look, snapshot->clock);
    FOR_EACH (const Vec3, point, &rim)
        include_box(look, *point, snapshot->gas.cell, snapshot->gas.cell);
    free(rim.items);
    for (size_t i = 0; i < snapshot->group_count; i++) {
        const Emitter *emitter = &look->subject->scene->emitters.items[i];
        const ParticleGroup *group = &snapshot->groups[i];
        bool fades_by_opacity = emitter->blend.premultiply_color || emitter->blend.source_color == FACTOR_SRC_ALPHA;

        for (size_t k = 0; emitter->visible && k < group->particles.count; k++) {
            const Particle *particle = &group->particles.items[k];

            if (particle->width > 0 &&
                (!fades_by_opacity || particle->color[3] * maths_max(particle->intensity, 1) > FAINTEST_OPACITY))
                include_particle(look, emitter, group, k);
        }
    }
}

Survey survey_make(Extent size, double margin)
{
    return (Survey){
        .usable = {maths_max(1 - 2 * margin / size.width, 0.25), maths_max(1 - 2 * margin / size.height, 0.25)},
        .reach = {{-HUGE_VAL, -HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}}};
}

bool survey_add_particles(Survey *survey, const Surveyed *subject, SimulationOptions options, int *last_frame,
                          Error *error)
{
    const Scene *scene = subject->scene;
    Simulation *simulation = simulation_create(scene, options);
    Timeline timeline = timeline_of(scene);
    Look look = {survey, subject, .last_frame = -1};
    Snapshot snapshot = {0};
    int last_moment = scene_moments(scene) - 1;
    bool ok = true;

    for (; ok && look.frame < subject->frames; look.frame++) {
        for (int end = 0; ok && end <= (last_moment > 0); end++) { /* the shutter's opening and its closing */
            ok = simulation_sample(simulation, timeline_moment_time(&timeline, scene, look.frame, end * last_moment),
                                   &snapshot, error);
            if (ok)
                include_snapshot(&look, &snapshot);
        }
    }
    *last_frame = look.last_frame;
    snapshot_free(&snapshot);
    simulation_destroy(simulation);
    return ok;
}

void survey_add_pixels(Survey *survey, const Surveyed *subject, Rectangle area, const Survey *guide)
{
    const Extent size = subject->scene->size;
    Look look = {.survey = survey, .subject = subject};

    /* From the middle of the image towards each side, where the side itself is 1. */
    const double shares[2][2] = {{1 - 2.0 * area.x / size.width, 2.0 * (area.x + area.width) / size.width - 1},
                                 {2.0 * (area.y + area.height) / size.height - 1, 1 - 2.0 * area.y / size.height}};

    look_through(&look, first_clock(subject->scene));
    for (int axis = 0; area.width > 0 && axis < 2; axis++) {
        for (int side = 0; side < 2; side++) {
            double depth = guide->depth[axis][side];
            double spread = view_spread(&look.view, maths_max(look.origin.z + depth, look.view.near));
            double origin = (side == 0 ? -1 : 1) * vec3_component(look.origin, axis);

            reach_to(&look, axis, side, shares[axis][side] * half_side(&look.view, axis) * spread - origin, depth);
        }
    }
}

Framing survey_framing(const Survey *survey)
{
    Framing framing = {.enabled = true, .half_height = -HUGE_VAL};

    for (int axis = 0; axis < 2; axis++) {
        const double *reach = survey->reach[axis];

        framing.center[axis] = (reach[1] - reach[0]) / 2;
        framing.half_height = maths_max(framing.half_height, (reach[0] + reach[1]) / 2 / survey->usable[axis]);
    }
    return framing;
}

Framing framing_of_camera(const Scene *scene)
{
    double clock = first_clock(scene);
    View view = view_at(scene, clock);
    Vec3 origin = view_local(&view, (Vec3){0, 0, 0});

    return (Framing){true, {-origin.x, -origin.y}, view.half_height * view_spread(&view, origin.z), clock};
}

bool framing_bounds(const Scene *scene, SimulationOptions options, Bounds *bounds, Error *error)
{
    Survey survey = survey_make(scene->size, 0);
    bool ok =
        survey_add_particles(&survey, &(Surveyed){scene, scene->frames, {1, 1}}, options, &bounds->last_frame, error);

    bounds->low = (Vec3){-survey.reach[0][0], -survey.reach[1][0], 0};
    bounds->high = (Vec3){survey.reach[0][1], survey.reach[1][1], 0};
    return ok;
}

/* Rounded, so that it is written in few digits. */
static Curve constant_curve(Arena *arena, Vec3 value)
{
    const double steps = 1e6;
    Curve curve = {.keys = arena_allocate(arena, 1, sizeof(CurveKey)), .count = 1};

    for (int axis = 0; axis < 3; axis++)
        curve.keys[0].value[axis] = maths_round(vec3_component(value, axis) * steps) / steps;
    return curve;
}

void framing_write_keys(Scene *scene, Arena *arena)
{
    Camera *camera = &scene->camera;
    double clock = first_clock(scene);
    View view = view_at(scene, clock);

    if (view.perspective) {
        camera->position = constant_curve(arena, view.eye);
        camera->target = constant_curve(arena, vec3_add(view.eye, view.forward));
        camera->fov = constant_curve(arena, (Vec3){curve_number(&camera->fov, clock), 0, 0});
    } else {
        camera->center = constant_curve(arena, view.eye);
        camera->height = constant_curve(arena, (Vec3){maths_max(2 * view.half_height, 1e-6), 0, 0});
    }
    scene->shot.framing.enabled = false;
}
