#include "image/image.h"

#include "base/hash.h"
#include "base/memory.h"

Image image_make(int width, int height)
{
    return image_make_as(width, height, PIXELS_8BIT);
}

Image image_make_with_coverage(int width, int height)
{
    Image image = {.width = width, .height = height};

    image.pixels = memory_allocate(image_pixel_count(&image), IMAGE_CHANNELS + 1);
    image.coverage = image.pixels + image_pixel_count(&image) * IMAGE_CHANNELS;
    return image;
}

Image image_make_as(int width, int height, PixelFormat format)
{
    Image image = {
        .width = width, .height = height, .deep = format != PIXELS_8BIT, .is_half = format == PIXELS_HALF_FLOAT};

    image.pixels = memory_allocate(image_pixel_count(&image), image_pixel_bytes(&image));
    return image;
}

void image_free(Image *image)
{
    free(image->pixels);
    *image = (Image){0};
}

bool image_check_size(size_t width, size_t height, const char *name, int largest_side, Error *error)
{
    return (width <= (size_t)largest_side && height <= (size_t)largest_side) ||
           FAIL_INPUT(error, "%s: %zu x %zu pixels is past the limit of %d a side; scale the image down", name, width,
                      height, largest_side);
}

void image_set_value(Image *image, size_t pixel, int channel, double value)
{
    size_t index = pixel * IMAGE_CHANNELS + (size_t)channel;
    double held = fmin(fmax(value, 0), 1);

    if (image->deep)
        ((uint16_t *)(void *)image->pixels)[index] =
            image->is_half ? half_from_number(value) : (uint16_t)lround(held * UINT16_MAX);
    else
        image->pixels[index] = (uint8_t)lround(held * UINT8_MAX);
}

double image_brightness(const Image *image, size_t pixel)
{
    double sum = image_value(image, pixel, 0) + image_value(image, pixel, 1) + image_value(image, pixel, 2);

    return sum / 3 * image_value(image, pixel, 3);
}

uint64_t image_hash(const Image *image)
{
    uint64_t shape = (uint64_t)image->width << 32 | (uint64_t)image->height;

    return hash_bytes(shape, image->pixels, image_row_bytes(image) * (size_t)image->height);
}
