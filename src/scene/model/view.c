#include "scene/model/view.h"

Ground scene_ground(const Scene *scene)
{
    const Camera *camera = &scene->camera;

    if (camera->ground != GROUND_AUTO)
        return camera->ground;
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        if (emitter->planar && camera->type == CAMERA_ORTHOGRAPHIC && !camera_is_tilted(camera))
            return GROUND_XY;
    return GROUND_XZ;
}

/* Counter-clockwise, seen from above the ground. */
static Vec3 ground_turn(Ground ground, Vec3 vector, double degrees)
{
    if (ground == GROUND_XY)
        return vec3_turn_round_z(vector, maths_degrees(degrees));

    Vec3 turned = vec3_turn_round_z((Vec3){vector.z, vector.x, vector.y}, maths_degrees(degrees));
    return (Vec3){turned.y, turned.z, turned.x};
}

/* The view keeps its heading, and is level from side to side. */
static void set_pitch(View *view, Ground ground, double degrees)
{
    Vec3 sky = vec3_unit_axis(ground == GROUND_XY ? 2 : 1);
    Angle pitch = maths_degrees(degrees);

    view->right = vec3_unit_or(vec3_reject(view->right, sky), (Vec3){1, 0, 0});
    Vec3 ahead = vec3_cross(sky, view->right);
    view->forward = vec3_along(vec3_scale(ahead, pitch.cosine), sky, -pitch.sine);
    view->up = vec3_along(vec3_scale(ahead, pitch.sine), sky, pitch.cosine);
}

static void add_yaw(View *view, Ground ground, double degrees)
{
    view->right = ground_turn(ground, view->right, degrees);
    view->up = ground_turn(ground, view->up, degrees);
    view->forward = ground_turn(ground, view->forward, degrees);
}

/* Moves the eye so that the world's origin is at this place in the view, as view_local gives it. */
static void place_origin(View *view, Vec3 local)
{
    view->eye = basis_apply(&(Basis){view->right, view->up, view->forward}, vec3_scale(local, -1));
}

static View orthographic_view(const Scene *scene, double clock)
{
    const double depth_in_heights = 1000;
    const Camera *camera = &scene->camera;
    double height =
        scene->shot.framing.enabled ? 2 * scene->shot.framing.half_height : curve_number(&camera->height, clock);
    View view = {
        .eye = curve_vector(&camera->center, clock),
        .right = {1, 0, 0},
        .up = {0, 1, 0},
        .forward = {0, 0, -1},
        .half_height = height / 2,
        .near = -depth_in_heights * height,
        .far = depth_in_heights * height,
    };

    if (camera->pitch.count > 0)
        set_pitch(&view, scene_ground(scene), curve_number(&camera->pitch, clock));
    if (camera->yaw.count > 0)
        add_yaw(&view, scene_ground(scene), curve_number(&camera->yaw, clock));
    return view;
}

static View perspective_view(const Camera *camera, double clock)
{
    Angle half_fov = maths_degrees(curve_number(&camera->fov, clock) / 2);
    View view = {
        .perspective = true,
        .eye = curve_vector(&camera->position, clock),
        .half_height = half_fov.sine / half_fov.cosine,
        .near = camera->near,
        .far = camera->far,
    };

    view.forward = vec3_unit_or(vec3_subtract(curve_vector(&camera->target, clock), view.eye), (Vec3){0, 0, -1});
    view.right = vec3_unit_or(vec3_cross(view.forward, camera->up), basis_around(view.forward).first);
    view.up = vec3_cross(view.right, view.forward);
    return view;
}

static void apply_framing(View *view, const Framing *framing)
{
    double depth = view->perspective ? framing->half_height / view->half_height : view_local(view, (Vec3){0, 0, 0}).z;

    place_origin(view, (Vec3){-framing->center[0], -framing->center[1], depth});
}

static void apply_orbit(View *view, const CameraOrbit *orbit, Ground ground)
{
    Vec3 origin = view_local(view, (Vec3){0, 0, 0});

    if (orbit->has_pitch)
        set_pitch(view, ground, orbit->pitch);
    add_yaw(view, ground, -orbit->heading);
    place_origin(view, origin);
}

Scene scene_in_shot(const Scene *loaded, Shot shot)
{
    Scene scene = *loaded;

    scene.shot = shot;
    if (shot.orbit.enabled)
        scene.light.direction = ground_turn(scene_ground(loaded), loaded->light.direction, -shot.orbit.heading);
    return scene;
}

View view_at(const Scene *scene, double clock)
{
    const Camera *camera = &scene->camera;
    View view = camera->type == CAMERA_PERSPECTIVE
                    ? perspective_view(camera, scene->shot.framing.enabled ? scene->shot.framing.clock : clock)
                    : orthographic_view(scene, clock);

    if (scene->shot.framing.enabled)
        apply_framing(&view, &scene->shot.framing);
    if (scene->shot.orbit.enabled)
        apply_orbit(&view, &scene->shot.orbit, scene_ground(scene));
    view.half_width = view.half_height * scene->size.width / scene->size.height;
    return view;
}

ViewMatrices view_matrices(const View *view)
{
    const Vec3 axes[3] = {view->right, view->up, vec3_scale(view->forward, -1)};
    double depth = view->far - view->near;
    double look[4][4] = {[3] = {0, 0, 0, 1}};
    double lens[4][4] = {
        {1 / view->half_width, 0, 0, 0},
        {0, 1 / view->half_height, 0, 0},
        {0, 0, -2 / depth, -(view->far + view->near) / depth},
        {0, 0, 0, 1},
    };
    ViewMatrices matrices;

    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            look[row][column] = column < 3 ? vec3_component(axes[row], column) : -vec3_dot(axes[row], view->eye);
    if (view->perspective) {
        lens[2][2] = -(view->far + view->near) / depth;
        lens[2][3] = -2 * view->far * view->near / depth;
        lens[3][2] = -1;
        lens[3][3] = 0;
    }

    for (int i = 0; i < 16; i++) {
        int row = i % 4;
        int column = i / 4;
        double sum = 0;

        for (int k = 0; k < 4; k++)
            sum += lens[row][k] * look[k][column];
        matrices.view.values[i] = (float)look[row][column];
        matrices.projection.values[i] = (float)lens[row][column];
        matrices.view_projection.values[i] = (float)sum;
    }
    return matrices;
}
