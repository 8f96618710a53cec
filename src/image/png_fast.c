#include "image/png.h"

#include "base/memory.h"
#include "base/wide.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <string.h>

enum { FILTER_UP = 2, CHUNK_BYTES = 1 << 18 };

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

bool image_encode_png_fast(const Image *image, Text *bytes, Error *error)
{
    size_t width = (size_t)image->width;
    size_t line_bytes = 1 + width * (image->opaque ? 3 : IMAGE_CHANNELS);
    uint8_t *line = memory_resize(NULL, line_bytes, 1);
    uint8_t *nothing = memory_allocate(width, IMAGE_CHANNELS);
    uint8_t *chunk = memory_resize(NULL, CHUNK_BYTES, 1);
    struct isal_zstream *stream = memory_allocate(1, sizeof *stream);
    bool ok = true;

    isal_deflate_init(stream);
    stream->gzip_flag = IGZIP_ZLIB;
    stream->level = 1;
    stream->level_buf_size = ISAL_DEF_LVL1_DEFAULT;
    stream->level_buf = memory_allocate(stream->level_buf_size, 1);
    stream->next_out = chunk;
    stream->avail_out = CHUNK_BYTES;

    append_header(bytes, image);
    for (int y = 0; ok && stream->internal_state.state != ZSTATE_END;) {
        if (stream->avail_in == 0 && y < image->height) {
            line[0] = FILTER_UP;
            subtract_rows(line + 1, image_row(image, y), y > 0 ? image_row(image, y - 1) : nothing, width,
                          image->opaque);
            stream->next_in = line;
            stream->avail_in = (uint32_t)line_bytes;
            stream->end_of_stream = ++y == image->height;
        }
        ok = isal_deflate(stream) == COMP_OK || FAIL_ENVIRONMENT(error, "ISA-L could not compress the image");
        if (stream->avail_out == 0 || stream->internal_state.state == ZSTATE_END) {
            append_chunk(bytes, "IDAT", chunk, CHUNK_BYTES - stream->avail_out);
            stream->next_out = chunk;
            stream->avail_out = CHUNK_BYTES;
        }
    }
    append_chunk(bytes, "IEND", "", 0);

    free(stream->level_buf);
    free(stream);
    free(chunk);
    free(nothing);
    free(line);
    return ok;
}
