/* The scene for a shader's file that is given in place of one, as to `render` or `preview`. */
#pragma once

#include "load/open.h"
#include "render/gl/device.h"

typedef struct {
    char *path;
    Text text;
    Error error; /* if there is no text */
} LoneScene;

/* A scene is opened many times, and guessing is slow, so each is kept. Set the first two members. */
typedef struct {
    Device *device; /* or NULL: then the process must have none, and a worker process makes one */
    DeviceChoice choice;
    ARRAY(LoneScene) known;
} LoneScenes;

SceneWriter lone_scenes_writer(LoneScenes *scenes);

/* They may be used again, and are then guessed afresh. */
void lone_scenes_free(LoneScenes *scenes);
