/* Opening whatever the user calls a scene. */
#pragma once

#include "import/import.h"
#include "scene/scene_file.h"

typedef struct {
    SceneOptions scene;
    ImportOptions import;
    int threads;
    bool skips_framing; /* an imported effect is not run, so its size, camera and length are not to be relied on */
} OpenOptions;

/* A scene file or another tool's effect, told apart by content. `warnings` is appended to. */
const Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error);
