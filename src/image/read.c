#include "image/read.h"

#include "base/file.h"
#include "base/path.h"
#include "image/png.h"

#include <string.h>
#include <webp/decode.h>

bool image_is_webp(const void *bytes, size_t length)
{
    return length >= 12 && memcmp(bytes, "RIFF", 4) == 0 && memcmp((const char *)bytes + 8, "WEBP", 4) == 0;
}

static bool decode_webp(const void *bytes, size_t length, const char *name, int largest_side, Image *image,
                        Error *error)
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

bool image_decode(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error)
{
    *image = (Image){0};
    if (image_is_jpeg(bytes, length))
        return image_decode_jpeg(bytes, length, name, largest_side, image, error);
    if (image_is_webp(bytes, length))
        return decode_webp(bytes, length, name, largest_side, image, error);
    if ((length >= 4 && memcmp((const char *)bytes + 1, "PNG", 3) == 0) || image_is_lfs_pointer(bytes, length))
        return image_decode_png(bytes, length, name, largest_side, image, error);
    return FAIL_INPUT(error, "%s: damaged, or not a " IMAGE_KINDS " image; convert it to one of those", name);
}

bool image_read(const char *path, Image *image, Error *error)
{
    Text bytes = {0};

    *image = (Image){0};
    bool ok = file_read(path, IMAGE_LARGEST_FILE, &bytes, error) &&
              image_decode(bytes.data, bytes.length, path, IMAGE_LARGEST_SIDE, image, error);
    text_free(&bytes);
    return ok;
}

bool image_has_usual_extension(const char *path)
{
    return path_has_extension(path, ".png") || path_has_extension(path, ".jpg") || path_has_extension(path, ".jpeg") ||
           path_has_extension(path, ".webp");
}
