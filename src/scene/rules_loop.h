/* What clips ask of a scene, beyond what a loop does. */
#pragma once

#include "scene/scene.h"

/* Refuses by name what a looping scene is let off, though it jumps at the seam. */
bool scene_check_clips(const Scene *scene, Error *error);
