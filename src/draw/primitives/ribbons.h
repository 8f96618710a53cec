/* Primitives that are strips facing the camera. A trail runs along where its particle has been, and a beam along a bolt
 * from its particle to another point. */
#pragma once

#include "draw/primitives/primitive_kind.h"

DrawParticles trails_draw, beams_draw;
BoundParticle trails_bound, beams_bound;
