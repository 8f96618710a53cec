/* Opening whatever the user calls a scene. */
#pragma once

#include "base/interrupt.h"
#include "import/import.h"
#include "scene/scene_file.h"

/* Appends the scene for a shader's file. That takes a driver, which this folder cannot use: see suite/lone.h. */
typedef struct {
    bool (*write)(void *context, const char *path, Text *scene, Error *error);
    void *context;
} SceneWriter;

typedef struct {
    SceneOptions scene;
    ImportOptions import;
    SceneWriter for_shaders; /* zero if a shader is not to be taken for a scene */
    int threads;
    Monitor monitor;    /* of the short simulations that opening may take */
    bool skips_framing; /* an imported effect is not run, so its size, camera and length are not to be relied on */
} OpenOptions;

/* A scene file or another tool's effect, told apart by content; or a shader, told by its extension. `warnings` is
 * appended to; if it is NULL, none are looked for. */
const Scene *scene_open(const char *path, const OpenOptions *options, StringList *warnings, Error *error);
