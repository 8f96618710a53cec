/* --clips: a looping scene as an intro, a loop and an outro. All three are stretches of one run, so they join. */
#pragma once

#include "sim/simulation.h"

/* How many frames the scene's clip has. An outro is run, up to its first frame with no particle that is drawn. */
bool clips_count_frames(const Scene *scene, int threads, WarmUpListener warm_up, int *frames, Error *error);
