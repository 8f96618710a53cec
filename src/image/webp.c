#include "image/read.h"

#include <string.h>
#include <webp/decode.h>

bool image_is_webp(const void *bytes, size_t length)
{
    return length >= 12 && memcmp(bytes, "RIFF", 4) == 0 && memcmp((const char *)bytes + 8, "WEBP", 4) == 0;
}

bool image_decode_webp(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error)
{
    WebPBitstreamFeatures features;

    if (WebPGetFeatures(bytes, length, &features) != VP8_STATUS_OK)
        return FAIL_INPUT(error, "%s: damaged WebP: its header cannot be read; export the image again", name);
    if (features.has_animation)
        return FAIL_INPUT(error, "%s: an animated WebP; lay its frames out in a grid, and use that as a 'flipbook'",
                          name);
    if (!image_check_size((size_t)features.width, (size_t)features.height, name, largest_side, error))
        return false;

    *image = image_make(features.width, features.height);
    if (WebPDecodeRGBAInto(bytes, length, image->pixels, image_pixel_count(image) * IMAGE_CHANNELS,
                           (int)image_row_bytes(image)) != NULL)
        return true;
    image_free(image);
    return FAIL_INPUT(error, "%s: damaged WebP: its pixels cannot be read; export the image again", name);
}
