/* Drawing frames once more, to find the faults of the scene's own shaders that no golden shows. */
#pragma once

#include "bake/frame_loop.h"

/* Appends to the job's warnings. Its other results are left as they are. It does nothing if the scene has no shader. */
bool watch_shaders(const FrameJob *job, Error *error);
