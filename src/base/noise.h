/* Smooth noise over a plane, with the same bits everywhere. */
#pragma once

#include <stdint.h>

/* Gradient noise with features about 1 wide, then `octaves` - 1 layers each half as wide and as high. From -1 to 1. */
double noise_fractal(uint64_t key, double x, double y, int octaves);
