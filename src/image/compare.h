/* Comparing images: premultiplied, with alpha as a fourth channel, in 8-bit levels. Deep images lose nothing: their
 * differences are fractions of a level. Both images of a pair must have the same width and height. */
#pragma once

#include "image/image.h"

typedef struct {
    double tolerance; /* levels */
    AlphaMode alpha;  /* how both images are stored */
} CompareRule;

typedef struct {
    size_t differing; /* pixels with a channel past the tolerance */
    double largest;   /* levels */
    int x, y;         /* of the first largest difference, from the top left */
} Difference;

bool image_same_size(const Image *a, const Image *b);
Difference image_compare(const Image *a, const Image *b, CompareRule rule);

/* A dim grey copy of `a`, blue where `b` differs within the tolerance, and red to yellow past it. */
Image image_heat_map(const Image *a, const Image *b, CompareRule rule);
