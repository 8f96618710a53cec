/* From the bound target to an image of its size. */
#pragma once

#include "image/floats.h"

/* A deep image needs a floating-point target, and only it is converted. */
void read_back_pixels(Image *image, FloatConversion conversion);

/* Keeps the target's alpha as the `coverage` of an 8-bit image, whose pixels are written over. */
void read_back_coverage(Image *image);
