/* Opening whatever the user calls a scene. */
#pragma once

#include "base/interrupt.h"
#include "import/import.h"
#include "scene/scene_file.h"

typedef struct {
    SceneOptions scene;
    ImportOptions import;
    int threads;
    Monitor monitor;    /* of the short simulations that opening may take */
    bool skips_framing; /* an imported effect is not run, so its size, camera and length are not to be relied on */
} OpenOptions;

/* A scene file or another tool's effect, told apart by content. `warnings` is appended to; if it is NULL, none
 * are looked for. */
const Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error);
