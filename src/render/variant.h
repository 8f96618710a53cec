/* The cheapest way to draw a group of sprites that gives the same picture. */
#pragma once

#include "render/placement.h"

/* Returns VARIANT bits. */
unsigned variant_choose(Layer *layer, const Placement *placements, size_t count);

/* Whether each sprite that the emitter can ever have is within a level of its texture when read from the profile. That
 * little multiplies where sprites pile up, so it is decided from the keys, once for every frame, count and driver. */
bool variant_suits_profile(const Layer *layer, const Scene *scene);
