#include "image/edit.h"

#include "base/maths.h"
#include "base/memory.h"

#include <string.h>

static uint8_t *pixel_at(const Image *image, int x, int y)
{
    return image_row(image, y) + (size_t)x * image_pixel_bytes(image);
}

/* A channel as it is stored. */
static int level_at(const Image *image, int x, int y, int channel)
{
    const uint8_t *pixel = pixel_at(image, x, y);

    return image->deep ? ((const uint16_t *)(const void *)pixel)[channel] : pixel[channel];
}

static void set_level(Image *image, int x, int y, int channel, int level)
{
    uint8_t *pixel = pixel_at(image, x, y);

    if (image->deep)
        ((uint16_t *)(void *)pixel)[channel] = (uint16_t)level;
    else
        pixel[channel] = (uint8_t)level;
}

void image_fill(Image *image, const double color[IMAGE_CHANNELS])
{
    size_t bytes = image_pixel_bytes(image);

    for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
        image_set_value(image, 0, channel, color[channel]);
    for (size_t i = 1; i < image_pixel_count(image); i++)
        memcpy(image->pixels + i * bytes, image->pixels, bytes);
}

static bool matches(const Image *image, int x, int y, const Image *swatch)
{
    return memcmp(pixel_at(image, x, y), swatch->pixels, image_pixel_bytes(image)) == 0;
}

Rectangle image_bounds(const Image *image)
{
    return image_bounds_against(image, (const double[IMAGE_CHANNELS]){0});
}

Rectangle image_bounds_against(const Image *image, const double color[IMAGE_CHANNELS])
{
    Image swatch = image_make_as(1, 1, image_format(image));
    int left = image->width;
    int right = 0;
    int top = -1;
    int bottom = 0;

    image_fill(&swatch, color);
    for (int y = 0; y < image->height; y++) {
        int first = 0;
        int end = image->width;

        while (first < end && matches(image, first, y, &swatch))
            first++;
        if (first == end)
            continue;
        while (matches(image, end - 1, y, &swatch))
            end--;
        left = first < left ? first : left;
        right = end > right ? end : right;
        top = top < 0 ? y : top;
        bottom = y + 1;
    }
    image_free(&swatch);
    return top < 0 ? (Rectangle){0} : (Rectangle){left, top, right - left, bottom - top};
}

Image image_crop(const Image *image, Rectangle area)
{
    Image piece = image_make_as(area.width, area.height, image_format(image));

    for (int y = 0; y < area.height; y++)
        memcpy(image_row(&piece, y), pixel_at(image, area.x, area.y + y), image_row_bytes(&piece));
    return piece;
}

static void sample(const Image *image, double x, double y, uint8_t *pixel)
{
    double sums[IMAGE_CHANNELS] = {0};

    x = maths_clamp(x - 0.5, 0, image->width - 1);
    y = maths_clamp(y - 0.5, 0, image->height - 1);
    for (int row = (int)y; row < y + 1; row++) {
        for (int column = (int)x; column < x + 1; column++) {
            const uint8_t *source = pixel_at(image, column, row);
            double weight =
                (1 - fabs(x - column)) * (1 - fabs(y - row)) * (source[3] + 1e-3); /* hidden colour is kept */

            for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
                sums[channel] += weight * (channel < 3 ? source[channel] : 1);
        }
    }
    for (int channel = 0; channel < IMAGE_CHANNELS; channel++)
        pixel[channel] = (uint8_t)maths_round(channel < 3 ? sums[channel] / sums[3] : sums[3]);
}

Image image_scale(const Image *image, int width, int height)
{
    Image scaled = image_make(width, height);

    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            sample(image, (x + 0.5) * image->width / width, (y + 0.5) * image->height / height,
                   pixel_at(&scaled, x, y));
    return scaled;
}

void image_make_shallow(Image *image)
{
    for (size_t i = 0; image->deep && i < image_pixel_count(image) * IMAGE_CHANNELS; i++)
        image->pixels[i] =
            (uint8_t)maths_round(255 * image_value(image, i / IMAGE_CHANNELS, (int)(i % IMAGE_CHANNELS)));
    image->deep = false;
}

void image_paste(Image *image, const Image *piece, int x, int y, int extrude)
{
    for (int row = -extrude; row < piece->height + extrude; row++) {
        int source = row < 0 ? 0 : row < piece->height ? row : piece->height - 1;

        memcpy(pixel_at(image, x, y + row), image_row(piece, source), image_row_bytes(piece));
        for (int i = 0; i < extrude; i++) {
            memcpy(pixel_at(image, x - 1 - i, y + row), pixel_at(piece, 0, source), image_pixel_bytes(piece));
            memcpy(pixel_at(image, x + piece->width + i, y + row), pixel_at(piece, piece->width - 1, source),
                   image_pixel_bytes(piece));
        }
    }
}

typedef struct {
    int x, y;
} PixelPlace;

typedef struct {
    Image *image;
    uint8_t *rings; /* for each pixel: 1 if it has alpha, 2 if next to one that has, and so on; 0 if not reached */
    ARRAY(PixelPlace) queue;
} Flood;

/* Queues the neighbours not reached yet. For a pixel without alpha, takes the mean colour of those in nearer rings. */
static void visit(Flood *flood, PixelPlace place)
{
    Image *image = flood->image;
    int ring = flood->rings[(size_t)place.y * (size_t)image->width + (size_t)place.x];
    int sums[IMAGE_CHANNELS] = {0};

    for (int y = place.y - (place.y > 0); y <= place.y + 1 && y < image->height; y++) {
        for (int x = place.x - (place.x > 0); x <= place.x + 1 && x < image->width; x++) {
            uint8_t *other = &flood->rings[(size_t)y * (size_t)image->width + (size_t)x];

            if (*other == 0) {
                *other = (uint8_t)(ring + 1);
                ARRAY_PUSH(&flood->queue, (PixelPlace){x, y});
            }
            for (int channel = 0; *other < ring && channel < IMAGE_CHANNELS; channel++)
                sums[channel] += channel < 3 ? level_at(image, x, y, channel) : 1;
        }
    }
    for (int channel = 0; sums[3] > 0 && channel < 3; channel++)
        set_level(image, place.x, place.y, channel, (sums[channel] + sums[3] / 2) / sums[3]);
}

void image_bleed(Image *image, const Image *mask, int distance)
{
    Flood flood = {image, memory_allocate(image_pixel_count(image), 1), {0}};

    for (size_t i = 0; i < image_pixel_count(image); i++)
        flood.rings[i] = image_value(mask, i, 3) > 0;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (level_at(mask, x, y, 3) > 0)
                visit(&flood, (PixelPlace){x, y});

    for (size_t next = 0; next < flood.queue.count; next++) {
        PixelPlace place = flood.queue.items[next];

        if (flood.rings[(size_t)place.y * (size_t)image->width + (size_t)place.x] > distance + 1)
            break;
        visit(&flood, place);
    }
    free(flood.queue.items);
    free(flood.rings);
}
