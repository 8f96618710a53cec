/* A sprite that faces the camera has its rotation in the picture, but its heading in the world. Where the camera is
 * tilted or swung the two differ, and the rotation is corrected: an arrow points where it is seen to fly. */
#pragma once

#include "sim/particles.h"

/* The unit vector in the world that the particle is aligned with; +x if it has no `align`. */
Vec3 aim_direction(const Emitter *emitter, const Crowd *crowd, size_t index);

void aim_sprites(const Scene *scene, Snapshot *snapshot);
