/* The cheapest way to draw a group of sprites that gives the same picture. */
#pragma once

#include "render/placement.h"

/* Returns VARIANT bits. */
unsigned variant_choose(Layer *layer, const Placement *placements, size_t count);
