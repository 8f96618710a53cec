/* Finding and opening whatever the user calls a scene. */
#pragma once

#include "import/import.h"
#include "scene/scene.h"

/* Appends a file as it is, or every scene under a folder. A folder with none is an error. */
bool scenes_find(const char *path, StringList *found, Error *error);

typedef struct {
    SceneOptions scene;
    ImportOptions import;
    bool fit; /* moves the camera to frame the whole effect */
    int threads;
} OpenOptions;

/* A scene file or another tool's effect, told apart by content. `warnings` is appended to. */
Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error);
