#include "image/tiff.h"

#include <stdio.h>
#include <string.h>
#include <tiffio.h>

enum { MOST_BUFFER_BYTES = 1 << 28 };

typedef struct {
    const char *bytes;
    toff_t length, at;
} Source;

bool image_is_tiff(const void *bytes, size_t length)
{
    return length >= 4 && (memcmp(bytes, "II*\0", 4) == 0 || memcmp(bytes, "MM\0*", 4) == 0);
}

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t wanted)
{
    Source *source = handle;
    toff_t left = source->at < source->length ? source->length - source->at : 0;
    toff_t count = (toff_t)wanted < left ? (toff_t)wanted : left;

    if (count > 0)
        memcpy(bytes, source->bytes + source->at, count);
    source->at += count;
    return (tmsize_t)count;
}

static tmsize_t write_nothing(thandle_t handle, void *bytes, tmsize_t length)
{
    (void)handle;
    (void)bytes;
    (void)length;
    return 0;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence)
{
    Source *source = handle;

    source->at = offset + (whence == SEEK_CUR ? source->at : whence == SEEK_END ? source->length : 0);
    return source->at;
}

static int close_nothing(thandle_t handle)
{
    (void)handle;
    return 0;
}

static toff_t size_of(thandle_t handle)
{
    return ((Source *)handle)->length;
}

/* libtiff premultiplies straight alpha as it reads, which loses colour, unless it is told that this is done already.
 * Returns whether it really is. */
static bool keep_alpha_as_stored(TIFF *tiff)
{
    uint16_t count = 0;
    const uint16_t *kinds = NULL;
    uint16_t associated = EXTRASAMPLE_ASSOCALPHA;

    if (!TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds) || count != 1)
        return false;

    bool premultiplied = kinds[0] == EXTRASAMPLE_ASSOCALPHA;
    TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &associated);
    return premultiplied;
}

static bool read_pixels(TIFF *tiff, const char *name, int largest_side, Image *image, Error *error)
{
    uint32_t width = 0;
    uint32_t height = 0;

    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height);
    if (width == 0 || height == 0 || width > (uint32_t)largest_side || height > (uint32_t)largest_side)
        return FAIL_INPUT(error, "%s: %u x %u pixels is outside the limit of 1 to %d a side; scale the image", name,
                          width, height, largest_side);

    bool premultiplied = keep_alpha_as_stored(tiff);
    *image = image_make((int)width, (int)height);
    uint32_t *packed = (uint32_t *)(void *)image->pixels;
    if ((TIFFIsTiled(tiff) ? TIFFTileSize64(tiff) : TIFFStripSize64(tiff)) > MOST_BUFFER_BYTES ||
        !TIFFReadRGBAImageOriented(tiff, width, height, packed, ORIENTATION_TOPLEFT, 1))
        return FAIL_INPUT(error, "%s: damaged TIFF: its pixels cannot be read; export the image again", name);

    for (size_t i = 0; i < image_pixel_count(image); i++) {
        const uint32_t channels[IMAGE_CHANNELS] = {TIFFGetR(packed[i]), TIFFGetG(packed[i]), TIFFGetB(packed[i]),
                                                   TIFFGetA(packed[i])};

        for (size_t k = 0; k < IMAGE_CHANNELS; k++) {
            uint32_t value = premultiplied && k < 3 && channels[3] > 0
                                 ? (channels[k] * 255 + channels[3] / 2) / channels[3]
                                 : channels[k];
            image->pixels[i * IMAGE_CHANNELS + k] = (uint8_t)(value < 255 ? value : 255);
        }
    }
    return true;
}

bool image_decode_tiff(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error)
{
    Source source = {bytes, length, 0};

    *image = (Image){0};
    TIFFSetErrorHandler(NULL); /* or it prints */
    TIFFSetWarningHandler(NULL);

    TIFF *tiff =
        TIFFClientOpen(name, "rm", &source, read_bytes, write_nothing, seek, close_nothing, size_of, NULL, NULL);
    if (tiff == NULL)
        return FAIL_INPUT(error, "%s: damaged TIFF: its directory cannot be read; export the image again", name);

    bool ok = read_pixels(tiff, name, largest_side, image, error);
    TIFFClose(tiff);
    if (!ok)
        image_free(image);
    return ok;
}
