/* The camera, as the scene gives it. The table in camera_fields.c says what each member means. */
#pragma once

#include "document/node.h"
#include "scene/model/curve.h"

typedef enum { CAMERA_ORTHOGRAPHIC, CAMERA_PERSPECTIVE } CameraType;
typedef enum { GROUND_AUTO, GROUND_XZ, GROUND_XY } Ground;

/* What --fit puts in the place of the camera's position and zoom. */
typedef struct {
    bool enabled;
    double center[2];   /* the middle of the image, right and up from the world's origin */
    double half_height; /* of what is seen at the origin's depth */
    double clock;       /* a perspective camera keeps the direction and the angle of view that it has at this time */
} Framing;

/* What --views and --pitch do. The camera swings round the world's origin, which so keeps its pixel and its scale. */
typedef struct {
    bool enabled, has_pitch;
    double heading; /* degrees by which the effect seems to turn on the ground, counter-clockwise from above */
    double pitch;   /* degrees above the ground */
} Swing;

typedef struct {
    const Node *source;
    CameraType type;
    Curve center, height, pitch, yaw;
    Curve position, target, fov;
    Vec3 up;
    double near, far;
    Ground ground;

    /* The command line sets these after loading. */
    Framing framing;
    Swing swing;
} Camera;

/* Whether the keys of an orthographic camera turn it from looking along -z. */
static inline bool camera_is_tilted(const Camera *camera)
{
    return camera->pitch.count > 0 || camera->yaw.count > 0;
}
