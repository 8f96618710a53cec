/* Pixel buffers. */
#pragma once

#include "base/error.h"
#include "image/half.h"

#include <stddef.h>
#include <stdint.h>

enum { IMAGE_CHANNELS = 4, IMAGE_LARGEST_SIDE = 16384, IMAGE_LARGEST_FILE = 1 << 30 };

typedef enum { ALPHA_STRAIGHT, ALPHA_PREMULTIPLIED } AlphaMode;

/* How each channel of a frame is stored. Half floats hold light: linear, premultiplied, and not tone mapped. */
typedef enum { PIXELS_8BIT, PIXELS_16BIT, PIXELS_HALF_FLOAT } PixelFormat;

/* What an image's file says that it is. A page of a sheet is never taken for an effect's texture. */
typedef enum { IMAGE_PLAIN, IMAGE_SHEET, IMAGE_LATER_PAGE } ImageRole;

/* RGBA, top row first, rows not padded. */
typedef struct {
    int width;
    int height;
    bool deep;    /* 16 bits a channel, in the machine's byte order; otherwise 8 */
    bool is_half; /* those 16 bits are a half float */
    bool opaque;  /* alpha is known to be full everywhere, so a file needs no channel for it */
    ImageRole role;
    uint8_t *pixels;

    /* Straight alpha also carries light, so a glow and a smoke may have the same pixels. This is the true share of the
     * background that each pixel hides, a byte each; or NULL. It lies in the same allocation as `pixels`. */
    uint8_t *coverage;
} Image;

/* Transparent black, 8 bits a channel. */
Image image_make(int width, int height);
Image image_make_with_coverage(int width, int height);
Image image_make_as(int width, int height, PixelFormat format);

void image_free(Image *image);

/* For the decoders: refuses a size past the limit. `name` is for the message. */
bool image_check_size(size_t width, size_t height, const char *name, int largest_side, Error *error);

static inline size_t image_pixel_count(const Image *image)
{
    return (size_t)image->width * (size_t)image->height;
}

static inline PixelFormat image_format(const Image *image)
{
    return image->is_half ? PIXELS_HALF_FLOAT : image->deep ? PIXELS_16BIT : PIXELS_8BIT;
}

static inline size_t image_pixel_bytes(const Image *image)
{
    return image->deep ? 2 * IMAGE_CHANNELS : IMAGE_CHANNELS;
}

static inline size_t image_row_bytes(const Image *image)
{
    return (size_t)image->width * image_pixel_bytes(image);
}

static inline uint8_t *image_row(const Image *image, int y)
{
    return image->pixels + (size_t)y * image_row_bytes(image);
}

/* A channel of the pixel at y * width + x, from 0 to 1. A half float may be more. */
static inline double image_value(const Image *image, size_t pixel, int channel)
{
    size_t index = pixel * IMAGE_CHANNELS + (size_t)channel;

    if (!image->deep)
        return image->pixels[index] / 255.0;

    uint16_t stored = ((const uint16_t *)(const void *)image->pixels)[index];
    return image->is_half ? half_to_number(stored) : stored / 65535.0;
}

/* Sets a channel to the nearest value that it can hold. */
void image_set_value(Image *image, size_t pixel, int channel, double value);

/* The mean of red, green and blue, times alpha: how masks and height maps are read. */
double image_brightness(const Image *image, size_t pixel);

/* A hash of the size and the pixels. */
uint64_t image_hash(const Image *image);
