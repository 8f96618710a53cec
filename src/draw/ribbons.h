/* Trails: a ribbon along where each particle has been. */
#pragma once

#include "draw/batch.h"

DrawParticles ribbons_draw;
BoundParticle ribbons_bound;
