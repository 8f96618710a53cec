#include "draw/picture.h"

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
    return (Picture){.size = {image->width, image->height},
                     .texels = memory_allocate((size_t)image->width, sizeof(Texel)),
                     .image = image};
}

double srgb_decode(double encoded)
{
    if (encoded <= 0.04045 || encoded == 1)
        return encoded == 1 ? 1 : encoded / 12.92;
    return maths_power((encoded + 0.055) / 1.055, 2.4);
}

static void prepare_texels(Texel *texels, size_t count, bool linear, bool premultiply)
{
    for (size_t i = 0; i < count; i++)
        for (int channel = 0; channel < 3; channel++)
            texels[i][channel] = (linear ? (float)srgb_decode(texels[i][channel]) : texels[i][channel]) *
                                 (premultiply ? texels[i][3] : 1);
}

void picture_prepare(Picture *picture, bool linear, bool premultiply)
{
    if (picture->image == NULL) {
        prepare_texels(picture->texels, texel_count(picture), linear, premultiply);
        return;
    }
    picture->linear = linear;
    picture->premultiply = premultiply;
    for (size_t level = 0; linear && level < COUNT_OF(picture->decoded); level++)
        picture->decoded[level] = (float)srgb_decode((float)((double)level / 255));
}

Texel *picture_row(const Picture *picture, int y)
{
    const Image *image = picture->image;
    size_t width = (size_t)picture->size.width;
    size_t first = (size_t)y * width;

    if (image == NULL)
        return picture->texels + first;

    bool looks_up = picture->linear && !image->deep;
    for (size_t x = 0; x < width; x++)
        for (int channel = 0; channel < 4; channel++)
            picture->texels[x][channel] = looks_up && channel < 3
                                              ? picture->decoded[image->pixels[(first + x) * 4 + (size_t)channel]]
                                              : (float)image_value(image, first + x, channel);
    prepare_texels(picture->texels, width, picture->linear && !looks_up, picture->premultiply);
    return picture->texels;
}

bool picture_is_grey(const Picture *picture)
{
    for (int y = 0; y < picture->size.height; y++) {
        Texel *row = picture_row(picture, y);

        for (int x = 0; x < picture->size.width; x++)
            if (row[x][0] != row[x][1] || row[x][0] != row[x][2])
                return false;
    }
    return true;
}

/* The share of the source texel `index` that falls in the span of the new texel `target`, over that span. */
static float overlap(int index, int target, double ratio)
{
    return (float)((maths_min(index + 1, (target + 1) * ratio) - maths_max(index, target * ratio)) / ratio);
}

/* Adds a source row's share to a row of the smaller picture. */
static void add_row(Texel *shrunk, int width, Texel *source, int source_width, float share)
{
    double across = (double)source_width / width;

    for (int x = 0; x < width; x++) {
        for (int column = (int)(x * across); column < source_width && column < (x + 1) * across; column++) {
            float weight = share * overlap(column, x, across);

            for (int channel = 0; channel < 4; channel++)
                shrunk[x][channel] += weight * source[column][channel];
        }
    }
}

Picture picture_shrink(const Picture *picture, Extent size)
{
    Extent from = picture->size;
    double down = (double)from.height / size.height;
    Picture shrunk = picture_make(size);

    for (int y = 0; y < size.height; y++)
        for (int row = (int)(y * down); row < from.height && row < (y + 1) * down; row++)
            add_row(picture_row(&shrunk, y), size.width, picture_row(picture, row), from.width, overlap(row, y, down));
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
    for (int y = 0; y < size.height; y++)
        memcpy(picture_row(&copy, y), picture_row(picture, y), (size_t)size.width * sizeof(Texel));
    picture_prepare(&copy, false, premultiply);
    bool round = has_round_texels(&copy);
    picture_free(&copy);
    return round;
}
