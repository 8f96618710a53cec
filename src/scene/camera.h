/* The camera, as the scene gives it. The table in camera_fields.c says what each member means. */
#pragma once

#include "scene/curve.h"
#include "scene/node.h"

typedef enum { CAMERA_ORTHOGRAPHIC, CAMERA_PERSPECTIVE } CameraType;

typedef struct {
    const Node *source;
    CameraType type;
    Curve center, height;
    Curve position, target, fov;
    Vec3 up;
    double near, far;
} Camera;
