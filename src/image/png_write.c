#include "image/png.h"

#include "base/file_write.h"

#include <png.h>
#include <zlib.h>

static void append_bytes(png_structp png, png_bytep bytes, size_t length)
{
    text_append_bytes(png_get_io_ptr(png), bytes, length);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static void stop_writing(png_structp png, png_const_charp message)
{
    error_set(png_get_error_ptr(png), ERROR_ENVIRONMENT, "libpng could not encode the image: %s", message);
    png_longjmp(png, 1);
}

static Text pack_coverage(const Image *image)
{
    uLongf length = image->coverage != NULL ? compressBound(image_pixel_count(image)) : 0;
    Text packed = {.data = memory_allocate(length, 1)};

    if (length > 0 && compress((Bytef *)packed.data, &length, image->coverage, image_pixel_count(image)) == Z_OK)
        packed.length = length;
    return packed;
}

static bool write_pixels(png_structp png, png_infop info, const Image *image, const Text *coverage)
{
    if (setjmp(png_jmpbuf(png)))
        return false;

    /* On particle frames this is as small as libpng's defaults, in a tenth of the time. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);

    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, image->deep ? 16 : 8,
                 image->opaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_text(png, info,
                 &(png_text){.compression = PNG_TEXT_COMPRESSION_NONE,
                             .key = "Software",
                             .text = (char *)png_software(image->role)},
                 1);
    png_write_info(png, info);
    if (coverage->length > 0)
        png_write_chunk(png, (png_const_bytep)COVERAGE_CHUNK, (png_const_bytep)coverage->data, coverage->length);
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        png_set_swap(png);
    if (image->opaque)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < image->height; y++)
        png_write_row(png, image_row(image, y));
    png_write_end(png, NULL);
    return true;
}

bool image_encode_png(const Image *image, Text *bytes, Error *error)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, stop_writing, NULL);
    png_infop info = png_create_info_struct(png);
    bool ok = info != NULL || FAIL_ENVIRONMENT(error, "libpng could not start");

    if (ok) {
        Text coverage = pack_coverage(image);

        png_set_write_fn(png, bytes, append_bytes, flush_nothing);
        ok = write_pixels(png, info, image, &coverage);
        text_free(&coverage);
    }
    png_destroy_write_struct(&png, &info);
    return ok;
}

bool image_write_png(const char *path, const Image *image, Error *error)
{
    Text bytes = {0};
    bool ok = image_encode_png(image, &bytes, error) && file_write(path, bytes.data, bytes.length, error);

    text_free(&bytes);
    return ok;
}
