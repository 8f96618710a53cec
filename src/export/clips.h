/* --clips: a looping scene as an intro, a loop and an outro. All three are stretches of one run, so they join. */
#pragma once

#include "sim/simulation.h"

/* Refuses by name what would jump from one clip to the next. What cannot loop is refused when the scene is read. */
bool clips_check(const Scene *scene, Error *error);

/* How many frames the scene's clip has. An outro is run, up to its first frame with no particle that is drawn. */
bool clips_count_frames(const Scene *scene, int threads, WarmUpListener warm_up, int *frames, Error *error);
