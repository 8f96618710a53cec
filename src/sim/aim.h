/* A sprite that faces the camera has its rotation in the picture, but its heading in the world. Where the camera is
 * tilted or swung the two differ, and the rotation is corrected: an arrow points where it is seen to fly. */
#pragma once

#include "sim/particles.h"

void aim_sprites(const Scene *scene, Snapshot *snapshot);
