/* Images as floats, on their way to becoming textures. */
#pragma once

#include "image/srgb.h"
#include "scene/model/scene.h"

typedef float Texel[4];

/* RGBA, top row first. One that is made from an image borrows it and converts a row at a time, since a large image
 * would take four times its own memory as floats. */
typedef struct {
    Extent size;
    Texel *texels; /* all of them; with an image, the row that was last asked for */
    const Image *image;
    bool is_flipped;          /* the rows are given from the bottom up */
    bool linear, premultiply; /* still to be applied to the image's rows */
    float decoded[256];       /* with `linear`, the light of each 8-bit level */
} FloatImage;

FloatImage float_image_make(Extent size);
void float_image_free(FloatImage *floats);

/* With straight alpha, as stored. */
FloatImage float_image_from(const Image *image);

/* The row is good until another is asked for. Do not change it. */
Texel *float_image_row(const FloatImage *floats, int y);

/* Whether red, green and blue are equal in every texel. */
bool float_image_is_grey(const FloatImage *floats);

/* Decodes sRGB if `linear`, then premultiplies if asked. */
void float_image_prepare(FloatImage *floats, bool linear, bool premultiply);

/* Replaces `*owned`, which `from` may be, with a smaller copy of `from`, and returns it. Each new texel is the mean of
 * the area that it covers, so the total light is kept. */
const FloatImage *float_image_shrink_into(FloatImage *owned, const FloatImage *from, Extent size);

/* Whether it is square, clear outside its circle, and a smooth function of the distance from its middle, within a
 * level. Call it before float_image_prepare: in linear light, a dim ray would be under a level and be missed. */
bool float_image_is_round(const FloatImage *floats, bool premultiply);
