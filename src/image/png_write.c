/* Two PNG encoders: libpng for any image, and a faster one of our own for 8-bit frames. */
#include "image/png.h"

#include "base/file_write.h"
#include "base/wide.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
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

/* The fast encoder. It filters the rows itself, and deflates them with ISA-L or zlib. */

static void append_number(Text *bytes, uint32_t number)
{
    const uint8_t big_endian[] = {(uint8_t)(number >> 24), (uint8_t)(number >> 16), (uint8_t)(number >> 8),
                                  (uint8_t)number};

    text_append_bytes(bytes, big_endian, sizeof big_endian);
}

static void append_chunk(Text *bytes, const char name[4], const void *data, size_t length)
{
    append_number(bytes, (uint32_t)length);
    text_append_bytes(bytes, name, 4);
    text_append_bytes(bytes, data, length);
    append_number(bytes, crc32_gzip_refl(0, (const uint8_t *)bytes->data + bytes->length - length - 4, length + 4));
}

static void append_header(Text *bytes, const Image *image)
{
    const uint8_t format[] = {8, image->opaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGBA, 0, 0, 0};
    Text header = {0};

    append_number(&header, (uint32_t)image->width);
    append_number(&header, (uint32_t)image->height);
    text_append_bytes(&header, format, sizeof format);
    text_append(bytes, "\x89PNG\r\n\x1a\n");
    append_chunk(bytes, "IHDR", header.data, header.length);
    text_clear(&header);
    text_printf(&header, "Software%c%s", '\0', png_software(image->role));
    append_chunk(bytes, "tEXt", header.data, header.length);
    text_free(&header);
}

WIDE static void subtract_rows(uint8_t *restrict out, const uint8_t *row, const uint8_t *above, size_t width,
                               bool opaque)
{
    if (!opaque) {
        for (size_t i = 0; i < width * IMAGE_CHANNELS; i++)
            out[i] = (uint8_t)(row[i] - above[i]);
        return;
    }
    for (size_t x = 0; x < width; x++)
        for (size_t channel = 0; channel < 3; channel++)
            out[3 * x + channel] = (uint8_t)(row[4 * x + channel] - above[4 * x + channel]);
}

WIDE static size_t count_zeros(const uint8_t *bytes, size_t length)
{
    uint32_t count = 0;

    for (size_t i = 0; i < length; i++)
        count += bytes[i] == 0;
    return count;
}

/* Subtracting the row above suits smooth pictures, but writes each lone speck twice. Returns the zeros in the line. */
static size_t filter_row(uint8_t *line, size_t length, const Image *image, int y, const uint8_t *zero_row)
{
    const uint8_t *row = image_row(image, y);
    size_t unfiltered_zeros = count_zeros(row, image_row_bytes(image));

    subtract_rows(line + 1, row, y > 0 ? image_row(image, y - 1) : zero_row, (size_t)image->width, image->opaque);
    size_t zeros = count_zeros(line + 1, length);
    line[0] = unfiltered_zeros > zeros ? PNG_FILTER_VALUE_NONE : PNG_FILTER_VALUE_UP;
    if (line[0] == PNG_FILTER_VALUE_NONE)
        subtract_rows(line + 1, row, zero_row, (size_t)image->width, image->opaque);
    return unfiltered_zeros > zeros ? unfiltered_zeros : zeros;
}

/* Both return the packed length, or 0 on failure. */
static size_t deflate_dense(uint8_t *lines, size_t length, uint8_t *packed, size_t room)
{
    struct isal_zstream *stream = memory_allocate(1, sizeof *stream);

    isal_deflate_stateless_init(stream);
    stream->gzip_flag = IGZIP_ZLIB;
    stream->level = 1;
    stream->level_buf_size = ISAL_DEF_LVL1_DEFAULT;
    stream->level_buf = memory_allocate(stream->level_buf_size, 1);
    stream->next_in = lines;
    stream->avail_in = (uint32_t)length;
    stream->next_out = packed;
    stream->avail_out = (uint32_t)room;
    stream->end_of_stream = 1;

    size_t used = isal_deflate_stateless(stream) == COMP_OK ? room - stream->avail_out : 0;
    free(stream->level_buf);
    free(stream);
    return used;
}

/* ISA-L spends several times zlib's bytes on empty space, which zlib also crosses quickly. */
static size_t deflate_sparse(uint8_t *lines, size_t length, uint8_t *packed, size_t room)
{
    z_stream stream = {.next_in = lines, .avail_in = (uInt)length, .next_out = packed, .avail_out = (uInt)room};
    bool ok =
        deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS, 8, Z_RLE) == Z_OK && deflate(&stream, Z_FINISH) == Z_STREAM_END;

    deflateEnd(&stream);
    return ok ? room - stream.avail_out : 0;
}

bool image_encode_png_fast(const Image *image, Text *bytes, Error *error)
{
    const double sparse_share = 0.9; /* of the filtered bytes that are zero */
    size_t line_bytes = 1 + (size_t)image->width * (image->opaque ? 3 : IMAGE_CHANNELS);
    size_t length = line_bytes * (size_t)image->height;
    size_t room = length + length / 8 + 1024;
    uint8_t *lines = memory_resize(NULL, length, 1);
    uint8_t *packed = memory_resize(NULL, room, 1);
    uint8_t *zero_row = memory_allocate((size_t)image->width, IMAGE_CHANNELS);
    size_t zeros = 0;

    for (int y = 0; y < image->height; y++)
        zeros += filter_row(lines + (size_t)y * line_bytes, line_bytes - 1, image, y, zero_row);

    size_t used =
        ((double)zeros > sparse_share * (double)length ? deflate_sparse : deflate_dense)(lines, length, packed, room);
    append_header(bytes, image);
    append_chunk(bytes, "IDAT", packed, used);
    append_chunk(bytes, "IEND", "", 0);

    free(zero_row);
    free(packed);
    free(lines);
    return used > 0 || FAIL_ENVIRONMENT(error, "could not compress the image");
}
