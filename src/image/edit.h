/* Measuring, cropping, scaling and pasting images. */
#pragma once

#include "image/image.h"

typedef struct {
    int x, y, width, height;
} Rectangle;

/* The smallest rectangle round the pixels with any channel above 0. It is empty if there are none. */
Rectangle image_bounds(const Image *image);

/* The same for the pixels that differ from this colour, once that is rounded to the image's depth. */
Rectangle image_bounds_against(const Image *image, const double color[IMAGE_CHANNELS]);

void image_fill(Image *image, const double color[IMAGE_CHANNELS]);

Image image_crop(const Image *image, Rectangle area);

/* For 8 bits. Bilinear, with colour weighted by its straight alpha. */
Image image_scale(const Image *image, int width, int height);

/* Rounds a deep image to 8 bits, in place. */
void image_make_shallow(Image *image);

/* Copies `piece` with its top left at (x, y), and repeats its edge pixels `extrude` further on each side. All of that
 * must lie within the image, whose kind of pixels it must have. */
void image_paste(Image *image, const Image *piece, int x, int y, int extrude);

/* Gives pixels with no alpha the colour of the nearest ones that have some, up to `distance` away, so that filtering
 * straight alpha draws no dark fringe. The alpha is that of `mask`, which may be the image itself. */
void image_bleed(Image *image, const Image *mask, int distance);
