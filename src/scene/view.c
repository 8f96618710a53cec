#include "scene/view.h"

static View orthographic_view(const Camera *camera, double clock)
{
    const double depth_in_heights = 1000;
    double height = curve_number(&camera->height, clock);

    return (View){
        .eye = curve_vector(&camera->center, clock),
        .right = {1, 0, 0},
        .up = {0, 1, 0},
        .forward = {0, 0, -1},
        .half_height = height / 2,
        .near = -depth_in_heights * height,
        .far = depth_in_heights * height,
    };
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

View view_at(const Scene *scene, double clock)
{
    const Camera *camera = &scene->camera;
    View view = camera->type == CAMERA_PERSPECTIVE ? perspective_view(camera, clock) : orthographic_view(camera, clock);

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
