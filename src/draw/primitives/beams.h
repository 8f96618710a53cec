/* Beams: ribbons along a bolt from each particle to another point. */
#pragma once

#include "draw/primitives/primitive_kind.h"

DrawParticles beams_draw;
BoundParticle beams_bound;
