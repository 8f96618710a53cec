/* What clips ask of a scene, beyond what a loop does. */
#pragma once

#include "scene/model/scene.h"

/* Whether it is back at its first value by the end of the loop, or repeats a whole number of times in it. */
bool track_comes_round(const Curve *track, const Scene *scene);

/* Refuses by name what a looping scene is let off, though it jumps at the seam. */
bool scene_check_clips(const Scene *scene, Error *error);
