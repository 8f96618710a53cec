/* Pixel buffers. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { IMAGE_CHANNELS = 4, IMAGE_LARGEST_SIDE = 16384, IMAGE_LARGEST_FILE = 1 << 30 };

typedef enum { ALPHA_STRAIGHT, ALPHA_PREMULTIPLIED } AlphaMode;

/* What an image's file says that it is. A page of a sheet is never taken for an effect's texture. */
typedef enum { IMAGE_PLAIN, IMAGE_SHEET, IMAGE_LATER_PAGE } ImageRole;

/* RGBA, top row first, rows not padded. */
typedef struct {
    int width;
    int height;
    bool deep;   /* 16 bits a channel, in the machine's byte order; otherwise 8 */
    bool opaque; /* alpha is known to be full everywhere, so a file needs no channel for it */
    ImageRole role;
    uint8_t *pixels;

    /* Straight alpha also carries light, so a glow and a smoke may have the same pixels. This is the true share of the
     * background that each pixel hides, a byte each; or NULL. It lies in the same allocation as `pixels`. */
    uint8_t *coverage;
} Image;

/* Transparent black, 8 bits a channel. */
Image image_make(int width, int height);
Image image_make_with_coverage(int width, int height);

void image_free(Image *image);

/* For the decoders: refuses a size past the limit. `name` is for the message. */
bool image_check_size(size_t width, size_t height, const char *name, int largest_side, Error *error);

static inline size_t image_pixel_count(const Image *image)
{
    return (size_t)image->width * (size_t)image->height;
}

static inline size_t image_row_bytes(const Image *image)
{
    return (size_t)image->width * IMAGE_CHANNELS * (image->deep ? 2 : 1);
}

static inline uint8_t *image_row(const Image *image, int y)
{
    return image->pixels + (size_t)y * image_row_bytes(image);
}

/* A channel of the pixel at y * width + x, from 0 to 1. */
static inline double image_value(const Image *image, size_t pixel, int channel)
{
    size_t index = pixel * IMAGE_CHANNELS + (size_t)channel;

    return image->deep ? ((const uint16_t *)(const void *)image->pixels)[index] / 65535.0
                       : image->pixels[index] / 255.0;
}

/* The mean of red, green and blue, times alpha: how masks and height maps are read. */
double image_brightness(const Image *image, size_t pixel);

/* Of the size and the pixels. */
uint64_t image_hash(const Image *image);
