/* Trails: a ribbon along where each particle has been. */
#pragma once

#include "draw/primitives/primitive_kind.h"

DrawParticles trails_draw;
BoundParticle trails_bound;
