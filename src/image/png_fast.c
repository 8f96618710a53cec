#include "image/png.h"

#include "base/memory.h"
#include "base/wide.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <zlib.h>

enum { FILTER_NONE = 0, FILTER_UP = 2 };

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
    const uint8_t format[] = {8, image->opaque ? 2 : 6, 0, 0, 0};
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
static size_t filter_row(uint8_t *line, size_t length, const Image *image, int y, const uint8_t *nothing)
{
    const uint8_t *row = image_row(image, y);
    size_t plain_zeros = count_zeros(row, image_row_bytes(image));

    subtract_rows(line + 1, row, y > 0 ? image_row(image, y - 1) : nothing, (size_t)image->width, image->opaque);
    size_t zeros = count_zeros(line + 1, length);
    line[0] = plain_zeros > zeros ? FILTER_NONE : FILTER_UP;
    if (line[0] == FILTER_NONE)
        subtract_rows(line + 1, row, nothing, (size_t)image->width, image->opaque);
    return plain_zeros > zeros ? plain_zeros : zeros;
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
    uint8_t *nothing = memory_allocate((size_t)image->width, IMAGE_CHANNELS);
    size_t zeros = 0;

    for (int y = 0; y < image->height; y++)
        zeros += filter_row(lines + (size_t)y * line_bytes, line_bytes - 1, image, y, nothing);

    size_t used =
        ((double)zeros > sparse_share * (double)length ? deflate_sparse : deflate_dense)(lines, length, packed, room);
    append_header(bytes, image);
    append_chunk(bytes, "IDAT", packed, used);
    append_chunk(bytes, "IEND", "", 0);

    free(nothing);
    free(packed);
    free(lines);
    return used > 0 || FAIL_ENVIRONMENT(error, "could not compress the image");
}
