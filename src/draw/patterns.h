/* The built-in noise of a dissolve. */
#pragma once

#include "scene/model/material.h"

enum { PATTERN_SIDE = 256 };

/* PATTERN_SIDE x PATTERN_SIDE numbers that tile. They are spread evenly from 0 to 1, so the share of them below a level
 * is that level. Free the result. */
double *pattern_make(NoisePattern pattern, Extent blotches, int octaves);
