/* Trails: a ribbon along where each particle has been. */
#pragma once

#include "draw/primitive_kind.h"

DrawParticles trails_draw;
BoundParticle trails_bound;
