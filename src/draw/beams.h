/* Beams: ribbons along a bolt from each particle to another point. */
#pragma once

#include "draw/primitive_kind.h"

DrawParticles beams_draw;
BoundParticle beams_bound;
