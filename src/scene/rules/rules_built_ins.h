/* Where the built-in passes have an effect. */
#pragma once

#include "scene/model/scene.h"

/* Whether `shade` knows where each of its particles is drawn, and so can light it as a ball. `emitter` may be NULL. */
bool emitter_can_be_lumpy(const Emitter *emitter);

/* Adds a warning for each built-in pass, or key of one, that does nothing where it stands, or whose work is undone. */
void scene_warn_of_built_ins(Scene *scene);
