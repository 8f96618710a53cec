#include "draw/float_image.h"

#include <string.h>

static size_t texel_count(const FloatImage *floats)
{
    return (size_t)floats->size.width * (size_t)floats->size.height;
}

FloatImage float_image_make(Extent size)
{
    FloatImage floats = {.size = size};

    floats.texels = memory_allocate(texel_count(&floats), sizeof *floats.texels);
    return floats;
}

void float_image_free(FloatImage *floats)
{
    free(floats->texels);
    *floats = (FloatImage){0};
}

FloatImage float_image_from(const Image *image)
{
    return (FloatImage){.size = {image->width, image->height},
                        .texels = memory_allocate((size_t)image->width, sizeof(Texel)),
                        .image = image};
}

static void prepare_texels(Texel *texels, size_t count, bool linear, bool premultiply)
{
    for (size_t i = 0; i < count; i++)
        for (int channel = 0; channel < 3; channel++)
            texels[i][channel] = (linear ? (float)srgb_decode(texels[i][channel]) : texels[i][channel]) *
                                 (premultiply ? texels[i][3] : 1);
}

void float_image_prepare(FloatImage *floats, bool linear, bool premultiply)
{
    if (floats->image == NULL) {
        prepare_texels(floats->texels, texel_count(floats), linear, premultiply);
        return;
    }
    floats->linear = linear;
    floats->premultiply = premultiply;
    for (size_t level = 0; linear && level < COUNT_OF(floats->decoded); level++)
        floats->decoded[level] = (float)srgb_decode((float)((double)level / 255));
}

Texel *float_image_row(const FloatImage *floats, int y)
{
    const Image *image = floats->image;
    size_t width = (size_t)floats->size.width;
    size_t first = (size_t)(floats->is_flipped ? floats->size.height - 1 - y : y) * width;

    if (image == NULL)
        return floats->texels + first;

    bool looks_up = floats->linear && !image->deep;
    for (size_t x = 0; x < width; x++)
        for (int channel = 0; channel < 4; channel++)
            floats->texels[x][channel] = looks_up && channel < 3
                                             ? floats->decoded[image->pixels[(first + x) * 4 + (size_t)channel]]
                                             : (float)image_value(image, first + x, channel);
    prepare_texels(floats->texels, width, floats->linear && !looks_up, floats->premultiply);
    return floats->texels;
}

bool float_image_is_grey(const FloatImage *floats)
{
    for (int y = 0; y < floats->size.height; y++) {
        Texel *row = float_image_row(floats, y);

        for (int x = 0; x < floats->size.width; x++)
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

/* Adds a source row's share to a row of the smaller image. */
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

const FloatImage *float_image_shrink_into(FloatImage *owned, const FloatImage *from, Extent size)
{
    double down = (double)from->size.height / size.height;
    FloatImage shrunk = float_image_make(size);

    for (int y = 0; y < size.height; y++)
        for (int row = (int)(y * down); row < from->size.height && row < (y + 1) * down; row++)
            add_row(float_image_row(&shrunk, y), size.width, float_image_row(from, row), from->size.width,
                    overlap(row, y, down));
    float_image_free(owned);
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

static bool has_round_texels(const FloatImage *floats)
{
    static const float clear[4] = {0};
    const double rounding = 1.01 / 255;
    const double steepest = 0.125; /* the change from one texel to the next */

    int side = floats->size.width;

    /* A texel at each distance from the middle. The index is its square, in half texels. */
    const float **rings = memory_allocate(texel_count(floats), sizeof *rings);
    bool round = true;
    for (int i = 0; round && i < side * side; i++) {
        int x = 2 * (i % side) + 1 - side;
        int y = 2 * (i / side) + 1 - side;
        int ring = x * x + y * y;

        if (ring < side * side && rings[ring] == NULL)
            rings[ring] = floats->texels[i];
        round = are_near(floats->texels[i], ring < side * side ? rings[ring] : clear, rounding);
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

bool float_image_is_round(const FloatImage *floats, bool premultiply)
{
    enum { SMALLEST_SIDE = 16, LARGEST_SIDE = 1024 };
    Extent size = floats->size;

    if (size.width != size.height || size.width < SMALLEST_SIDE || size.width > LARGEST_SIDE)
        return false;

    FloatImage copy = float_image_make(size);
    for (int y = 0; y < size.height; y++)
        memcpy(float_image_row(&copy, y), float_image_row(floats, y), (size_t)size.width * sizeof(Texel));
    float_image_prepare(&copy, false, premultiply);
    bool round = has_round_texels(&copy);
    float_image_free(&copy);
    return round;
}
