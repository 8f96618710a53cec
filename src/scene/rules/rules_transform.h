/* The rules for an emitter's `transform` and `space`. */
#pragma once

#include "scene/model/scene.h"

/* Refuses what cannot follow the emitter, and warns of keys that have no effect. */
bool scene_check_transforms(Scene *scene, Error *error);

/* In local space, the degrees that a sprite turns for each of the transform's: 1 or -1 if it faces along the axis,
 * and otherwise 0. One that faces the camera is taken to face z, as for `align`. */
double emitter_sprite_turn(const Emitter *emitter);
