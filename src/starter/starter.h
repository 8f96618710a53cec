/* A working scene for a user's shader. The driver says which names the shader really reads. */
#pragma once

#include "render/gl/device.h"

typedef struct {
    const StringList *files; /* of one program */
    const char *dialect;     /* NULL to recognise it */
    const char *scene_path;  /* its paths start from this file's folder */
    DeviceChoice device;
} StarterOptions;

/* Appends the scene. If the shader does not compile it fails, and still appends a scene, which the user can complete.
 */
bool starter_write(const StarterOptions *options, Text *scene, Error *error);
