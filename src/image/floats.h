/* Pixels with more than 8 bits, from the floats that were drawn. */
#pragma once

#include "image/image.h"

/* What is done to each pixel on the way. */
typedef enum {
    FLOATS_AS_THEY_ARE,
    FLOATS_STRAIGHTEN,           /* premultiplied colour gets straight alpha, with enough of it to carry its light */
    FLOATS_DECODE_STRAIGHT,      /* sRGB becomes linear light */
    FLOATS_DECODE_PREMULTIPLIED, /* likewise */
} FloatConversion;

/* Sets row `y` of a deep image from as many RGBA floats, which are changed. */
void image_store_floats(Image *image, int y, float *floats, FloatConversion conversion);
