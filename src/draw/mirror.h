/* Which way round a particle's sprite is. */
#pragma once

#include "sim/particles.h"

/* -1 for each axis of the particle's sprite that is mirrored, or else 1. */
Vec3 sprite_mirroring(const Emitter *emitter, const Particle *particle);
