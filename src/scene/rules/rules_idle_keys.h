/* Keys that have no effect where they stand. */
#pragma once

#include "scene/model/scene.h"

/* Adds a warning to the scene for each. */
void scene_find_idle_keys(Scene *scene);
