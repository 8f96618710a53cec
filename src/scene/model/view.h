/* The camera at one moment. */
#pragma once

#include "scene/model/scene.h"

typedef struct {
    bool perspective;
    Vec3 eye, right, up, forward;
    double half_width, half_height; /* of what is seen: in units, or for a perspective view in units at depth 1 */
    double near, far;               /* depths along `forward` */
} View;

/* The camera's `ground`, with `auto` decided. */
Ground scene_ground(const Scene *scene);

/* A loaded scene as one run shows it. The result is a small value that shares all of the scene's memory, so any number
 * of shots can use one scene at once. The light orbits with the camera, so it falls from one side in every view. */
Scene scene_in_shot(const Scene *loaded, Shot shot);

/* `clock` is in seconds, from timeline_clock. */
View view_at(const Scene *scene, double clock);

/* The point's offset to the right and upwards, and its depth. */
static inline Vec3 view_local(const View *view, Vec3 point)
{
    Vec3 offset = vec3_subtract(point, view->eye);

    return (Vec3){vec3_dot(offset, view->right), vec3_dot(offset, view->up), vec3_dot(offset, view->forward)};
}

/* What `half_width` and `half_height` are multiplied by at a depth. */
static inline double view_spread(const View *view, double depth)
{
    return view->perspective ? depth : 1;
}

/* How many pixels one unit of the world covers at a depth, in an image of this height. */
static inline double view_pixels_per_unit(const View *view, int image_height, double depth)
{
    return image_height / (2 * view->half_height) / view_spread(view, depth);
}

/* How many units of the world one unit of an emitter's sizes covers at a depth. */
static inline double view_units_per_size(const View *view, const Scene *scene, const Emitter *emitter, double depth)
{
    if (emitter->size_unit == SIZE_WORLD)
        return 1;
    return scene_pixel_scale(scene) * 2 * view->half_height * fabs(view_spread(view, depth)) / scene->size.height;
}

/* Whether any of a ball may be seen. `local` is from view_local. */
static inline bool view_sees(const View *view, Vec3 local, double radius)
{
    double spread = view_spread(view, local.z + radius);

    return local.z + radius > view->near && local.z - radius < view->far &&
           fabs(local.x) - radius < view->half_width * spread && fabs(local.y) - radius < view->half_height * spread;
}

/* As GL takes it: columns first. */
typedef struct {
    float values[16];
} Matrix;

typedef struct {
    Matrix view, projection, view_projection;
} ViewMatrices;

ViewMatrices view_matrices(const View *view);
