/* Images as floats, on their way to becoming textures. */
#pragma once

#include "scene/scene.h"

typedef float Texel[4];

/* RGBA, top row first. One that is made from an image borrows it and converts a row at a time, since a large image
 * would take four times its own memory as floats. */
typedef struct {
    Extent size;
    Texel *texels; /* all of them; with an image, the row that was last asked for */
    const Image *image;
    bool linear, premultiply; /* still to be applied to the image's rows */
    float decoded[256];       /* with `linear`, the light of each 8-bit level */
} Picture;

Picture picture_make(Extent size);
void picture_free(Picture *picture);

/* With straight alpha, as stored. */
Picture picture_from_image(const Image *image);

/* The row is good until another is asked for. Do not change it. */
Texel *picture_row(const Picture *picture, int y);

/* Whether red, green and blue are equal in every texel. */
bool picture_is_grey(const Picture *picture);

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
