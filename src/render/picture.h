/* Images as floats, on their way to becoming textures. */
#pragma once

#include "scene/scene.h"

/* RGBA, top row first. */
typedef struct {
    Extent size;
    float (*texels)[4];
} Picture;

Picture picture_make(Extent size);
void picture_free(Picture *picture);

/* With straight alpha, as stored. */
Picture picture_from_image(const Image *image);

/* Decodes sRGB if `linear`, then premultiplies if asked. */
void picture_prepare(Picture *picture, bool linear, bool premultiply);

/* Each new texel is the mean of the area that it covers, so the total light is kept. */
Picture picture_shrink(const Picture *picture, Extent size);

/* The same in place of `*owned`, which `from` may be. Returns it. */
const Picture *picture_shrink_into(Picture *owned, const Picture *from, Extent size);

/* Whether it is square, clear outside its circle, and a smooth function of the distance from its middle, within a
 * level. Takes it as stored: decoded, a dim ray would be under a level. */
bool picture_is_round(const Picture *picture, bool premultiply);

/* A colour channel as light. */
double srgb_decode(double encoded);
