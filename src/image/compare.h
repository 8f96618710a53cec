/* Comparing images: premultiplied, with alpha as a fourth channel, in 8-bit levels. Deep images lose nothing: their
 * differences are fractions of a level. Coverage is a fifth channel where both have it. Both images of a pair must have
 * the same width and height. */
#pragma once

#include "image/image.h"

#define DEFAULT_TOLERANCE 2.0 /* levels */

typedef struct {
    double tolerance; /* levels */
    AlphaMode alpha;  /* how both images are stored */
} CompareRule;

typedef struct {
    size_t differing; /* pixels with a channel past the tolerance */
    double largest;   /* levels */
    int x, y;         /* of the first largest difference, from the top left */
    bool in_coverage; /* that one is in the coverage, and may not show in the pixels */
} Difference;

bool image_same_size(const Image *a, const Image *b);
Difference image_compare(const Image *a, const Image *b, CompareRule rule);

/* A dim grey copy of `a`, blue where `b` differs within the tolerance, and red to yellow past it. */
Image image_heat_map(const Image *a, const Image *b, CompareRule rule);
