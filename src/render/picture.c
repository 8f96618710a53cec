#include "render/picture.h"

#include <string.h>

static size_t texel_count(const Picture *picture)
{
    return (size_t)picture->size.width * (size_t)picture->size.height;
}

Picture picture_make(Extent size)
{
    Picture picture = {.size = size};

    picture.texels = memory_allocate(texel_count(&picture), sizeof *picture.texels);
    return picture;
}

void picture_free(Picture *picture)
{
    free(picture->texels);
    *picture = (Picture){0};
}

Picture picture_from_image(const Image *image)
{
    Picture picture = picture_make((Extent){image->width, image->height});

    for (size_t i = 0; i < texel_count(&picture); i++)
        for (int channel = 0; channel < 4; channel++)
            picture.texels[i][channel] = (float)image_value(image, i, channel);
    return picture;
}

double srgb_decode(double encoded)
{
    if (encoded <= 0.04045 || encoded == 1)
        return encoded == 1 ? 1 : encoded / 12.92;
    return maths_power((encoded + 0.055) / 1.055, 2.4);
}

void picture_prepare(Picture *picture, bool linear, bool premultiply)
{
    for (size_t i = 0; i < texel_count(picture); i++) {
        float *texel = picture->texels[i];

        for (int channel = 0; channel < 3; channel++)
            texel[channel] =
                (linear ? (float)srgb_decode(texel[channel]) : texel[channel]) * (premultiply ? texel[3] : 1);
    }
}

/* The share of the source texel `index` that falls in the span of the new texel `target`, over that span. */
static float overlap(int index, int target, double ratio)
{
    return (float)((maths_min(index + 1, (target + 1) * ratio) - maths_max(index, target * ratio)) / ratio);
}

Picture picture_shrink(const Picture *picture, Extent size)
{
    Extent from = picture->size;
    double across = (double)from.width / size.width;
    double down = (double)from.height / size.height;
    Picture shrunk = picture_make(size);
    float(*texel)[4] = shrunk.texels;

    for (int y = 0; y < size.height; y++) {
        for (int x = 0; x < size.width; x++, texel++) {
            for (int row = (int)(y * down); row < from.height && row < (y + 1) * down; row++) {
                for (int column = (int)(x * across); column < from.width && column < (x + 1) * across; column++) {
                    const float *source = picture->texels[(size_t)row * (size_t)from.width + (size_t)column];
                    float weight = overlap(row, y, down) * overlap(column, x, across);

                    for (int channel = 0; channel < 4; channel++)
                        (*texel)[channel] += weight * source[channel];
                }
            }
        }
    }
    return shrunk;
}

const Picture *picture_shrink_into(Picture *owned, const Picture *from, Extent size)
{
    Picture shrunk = picture_shrink(from, size);

    picture_free(owned);
    *owned = shrunk;
    return owned;
}

static bool are_near(const float first[4], const float second[4], double allowed)
{
    for (int channel = 0; channel < 4; channel++)
        if (fabsf(first[channel] - second[channel]) > allowed)
            return false;
    return true;
}

static bool has_round_texels(const Picture *picture)
{
    static const float clear[4] = {0};
    const double rounding = 1.01 / 255;
    const double steepest = 0.125; /* the change from one texel to the next */

    int side = picture->size.width;

    /* A texel at each distance from the middle. The index is its square, in half texels. */
    const float **rings = memory_allocate(texel_count(picture), sizeof *rings);
    bool round = true;
    for (int i = 0; round && i < side * side; i++) {
        int x = 2 * (i % side) + 1 - side;
        int y = 2 * (i / side) + 1 - side;
        int ring = x * x + y * y;

        if (ring < side * side && rings[ring] == NULL)
            rings[ring] = picture->texels[i];
        round = are_near(picture->texels[i], ring < side * side ? rings[ring] : clear, rounding);
    }
    for (int ring = 0, inner = -1; round && ring < side * side; ring++) {
        if (rings[ring] == NULL)
            continue;
        round = inner < 0 || are_near(rings[ring], rings[inner], rounding + steepest * (sqrt(ring) - sqrt(inner)) / 2);
        inner = ring;
    }
    free(rings);
    return round;
}

bool picture_is_round(const Picture *picture, bool premultiply)
{
    enum { SMALLEST_SIDE = 16, LARGEST_SIDE = 1024 };
    Extent size = picture->size;

    if (size.width != size.height || size.width < SMALLEST_SIDE || size.width > LARGEST_SIDE)
        return false;

    Picture copy = picture_make(size);
    memcpy(copy.texels, picture->texels, texel_count(picture) * sizeof *copy.texels);
    picture_prepare(&copy, false, premultiply);
    bool round = has_round_texels(&copy);
    picture_free(&copy);
    return round;
}
