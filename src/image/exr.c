#include "image/exr.h"

#include <string.h>
#include <tinyexr.h>

/* The name and the type of the attribute that says, as a PNG's Software chunk does, what wrote the file. */
#define SOFTWARE_NAME "software"
#define SOFTWARE_TYPE "string"

static unsigned char *copy_channel(const Image *image, size_t channel)
{
    const uint16_t *pixels = (const uint16_t *)(const void *)image->pixels;
    uint16_t *plane = memory_allocate(image_pixel_count(image), sizeof *plane);

    for (size_t i = 0; i < image_pixel_count(image); i++)
        plane[i] = pixels[i * IMAGE_CHANNELS + channel];
    return (unsigned char *)plane;
}

bool image_encode_exr(const Image *image, Text *bytes, Error *error)
{
    int count = image->opaque ? 3 : IMAGE_CHANNELS;
    const char *software = png_software(image->role);
    EXRAttribute mark = {SOFTWARE_NAME, SOFTWARE_TYPE, (unsigned char *)software, (int)strlen(software), 0};
    EXRChannelInfo channels[IMAGE_CHANNELS] = {0};
    int types[IMAGE_CHANNELS] = {0};
    unsigned char *planes[IMAGE_CHANNELS] = {0};

    /* The format lists channels in the order of their names: A, B, G, R. */
    for (int i = 0; i < count; i++) {
        channels[i].name[0] = "RGBA"[count - 1 - i];
        types[i] = TINYEXR_PIXELTYPE_HALF;
        planes[i] = copy_channel(image, (size_t)(count - 1 - i));
    }

    const EXRHeader header = {.num_custom_attributes = 1,
                              .custom_attributes = &mark,
                              .channels = channels,
                              .pixel_types = types,
                              .requested_pixel_types = types,
                              .num_channels = count,
                              .compression_type = TINYEXR_COMPRESSIONTYPE_ZIP};
    const EXRImage planar = {.images = planes, .width = image->width, .height = image->height, .num_channels = count};
    unsigned char *file = NULL;
    const char *message = NULL;
    size_t length = SaveEXRImageToMemory(&planar, &header, &file, &message);
    bool ok = file != NULL || FAIL_ENVIRONMENT(error, "TinyEXR could not encode the image: %s",
                                               message != NULL ? message : "it gives no reason");

    if (ok)
        text_append_bytes(bytes, file, length);
    FreeEXRErrorMessage(message);
    free(file);
    for (int i = 0; i < count; i++)
        free(planes[i]);
    return ok;
}

/* An attribute is its name, its type, its length in four bytes with the lowest first, and its value. */
static bool has_mark(const uint8_t *bytes, size_t length, ImageRole role)
{
    const size_t longest_header = 4096;
    const char *software = png_software(role);
    Text mark = {0};

    text_printf(&mark, SOFTWARE_NAME "%c" SOFTWARE_TYPE "%c%c%c%c%c%s", 0, 0, (int)strlen(software), 0, 0, 0, software);
    bool found = memmem(bytes, length < longest_header ? length : longest_header, mark.data, mark.length) != NULL;
    text_free(&mark);
    return found;
}

PngFacts exr_inspect(const uint8_t *bytes, size_t length)
{
    if (length < strlen(EXR_MAGIC) || memcmp(bytes, EXR_MAGIC, strlen(EXR_MAGIC)) != 0)
        return (PngFacts){0};

    /* Unlike the PNG files of version 1.0.0, a sheet's first page has always had a stamp. */
    for (ImageRole role = IMAGE_PLAIN; role <= IMAGE_LATER_PAGE; role++)
        if (has_mark(bytes, length, role))
            return (PngFacts){.is_ours = true, .is_stamped = role == IMAGE_SHEET, .role = role};
    return (PngFacts){0};
}
