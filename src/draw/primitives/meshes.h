/* Each particle as a solid shape. */
#pragma once

#include "draw/primitives/primitive_kind.h"

DrawParticles meshes_draw;
BoundParticle meshes_bound;
