#include "image/floats.h"

#include "image/srgb.h"

#include <math.h>

static float decode(float encoded)
{
    return (float)srgb_decode(encoded);
}

static void straighten(float *pixel)
{
    float alpha = fmaxf(fmaxf(pixel[0], pixel[1]), fmaxf(pixel[2], pixel[3]));

    for (int channel = 0; channel < 3; channel++)
        pixel[channel] = alpha < 0.5F / UINT16_MAX ? 0 : pixel[channel] / alpha;
    pixel[3] = alpha;
}

/* As much of the colour as alpha can hold is a surface, whose own colour is decoded. The rest is added light. */
static float decode_premultiplied(float encoded, float alpha)
{
    float surface = fminf(encoded, alpha);

    return (alpha > 0 ? decode(surface / alpha) * alpha : 0) + decode(encoded) - decode(surface);
}

static void convert(float *pixel, FloatConversion conversion)
{
    if (conversion == FLOATS_STRAIGHTEN)
        straighten(pixel);
    for (int channel = 0; channel < 3; channel++) {
        if (conversion == FLOATS_DECODE_STRAIGHT)
            pixel[channel] = decode(pixel[channel]);
        else if (conversion == FLOATS_DECODE_PREMULTIPLIED)
            pixel[channel] = decode_premultiplied(pixel[channel], pixel[3]);
    }
}

void image_store_floats(Image *image, int y, float *floats, FloatConversion conversion)
{
    for (size_t x = 0; x < (size_t)image->width; x++) {
        float *pixel = &floats[x * IMAGE_CHANNELS];

        pixel[3] = image->opaque ? 1 : fminf(fmaxf(pixel[3], 0), 1);
        convert(pixel, conversion);
        for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
            image_set_value(image, (size_t)y * (size_t)image->width + x, channel, pixel[channel]);
    }
}
