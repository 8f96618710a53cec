/* Telling who wrote a PNG file, without decoding it. */
#include "image/png.h"

#include "base/file.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum { SIGNATURE_BYTES = 8, CHUNK_HEAD_BYTES = 8, CRC_BYTES = 4, FILTER_NONE = 0, FILTER_UP = 2 };

const char *png_software(ImageRole role)
{
    static const char *const names[] = {
        [IMAGE_PLAIN] = "emberbake",
        [IMAGE_SHEET] = "emberbake sheet",
        [IMAGE_LATER_PAGE] = "emberbake sheet, a later page",
    };

    return names[role];
}

typedef struct {
    const char *type; /* four letters */
    const uint8_t *data;
    size_t length; /* of as much as the file holds */
} Chunk;

static bool has_type(Chunk chunk, const char *type)
{
    return memcmp(chunk.type, type, 4) == 0;
}

/* Whether it is a text chunk with this keyword, and with this text unless that is NULL. */
static bool has_text(Chunk chunk, const char *keyword, const char *text)
{
    size_t start = strlen(keyword) + 1;

    return has_type(chunk, "tEXt") && chunk.length >= start && memcmp(chunk.data, keyword, start) == 0 &&
           (text == NULL ||
            (chunk.length - start == strlen(text) && memcmp(chunk.data + start, text, strlen(text)) == 0));
}

static size_t big_endian(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 24 | (size_t)bytes[1] << 16 | (size_t)bytes[2] << 8 | bytes[3];
}

/* Moves `at` on. The chunk's type is NULL after the last. */
static Chunk next_chunk(const uint8_t *bytes, size_t length, size_t *at)
{
    if (*at + CHUNK_HEAD_BYTES > length)
        return (Chunk){0};

    const uint8_t *head = bytes + *at;
    size_t declared = big_endian(head);
    size_t left = length - *at - CHUNK_HEAD_BYTES;

    *at += CHUNK_HEAD_BYTES + declared + CRC_BYTES;
    return (Chunk){(const char *)head + 4, head + CHUNK_HEAD_BYTES, declared < left ? declared : left};
}

/* Our encoders filter even the top row against the row above. That gains nothing there, so other encoders do not. */
static bool has_our_filters(const Text *pixels, size_t row_bytes)
{
    uint8_t *row = memory_allocate(row_bytes, 1);
    z_stream stream = {.next_in = (const Bytef *)pixels->data, .avail_in = (uInt)pixels->length};
    int status = inflateInit(&stream);
    bool ours = true;

    for (bool is_top = true; ours && status == Z_OK; is_top = false) {
        stream.next_out = row;
        stream.avail_out = (uInt)row_bytes;
        status = inflate(&stream, Z_SYNC_FLUSH);
        ours = stream.avail_out == row_bytes || row[0] == FILTER_UP || (row[0] == FILTER_NONE && !is_top);
    }
    inflateEnd(&stream);
    free(row);
    return ours;
}

/* Version 1.0.0 marked only its sheets, and 1.1.0 marked its frames only at their ends. Those files are RGB or RGBA,
 * have no chunk but the coverage before the pixels, and are deflated at a fast level. A file that ends before any of
 * this shows holds no picture to lose. */
static bool is_unmarked_output(const uint8_t *bytes, size_t length)
{
    enum { HEADER_BYTES = 13, DEPTH_AT = 8, COLOR_AT = 9, RGB = 2, RGBA = 6, WIDEST = 1 << 16, SLOW_LEVELS = 0x80 };
    size_t at = SIGNATURE_BYTES;
    Chunk header = next_chunk(bytes, length, &at);
    Chunk chunk = next_chunk(bytes, length, &at);
    Text pixels = {0};

    if (chunk.type != NULL && has_type(chunk, COVERAGE_CHUNK))
        chunk = next_chunk(bytes, length, &at);
    if (chunk.type == NULL || !has_type(chunk, "IDAT"))
        return at >= length || chunk.type == NULL;
    if (header.length != HEADER_BYTES || big_endian(header.data) > WIDEST ||
        (header.data[COLOR_AT] != RGB && header.data[COLOR_AT] != RGBA) ||
        (chunk.length > 1 && (chunk.data[1] & SLOW_LEVELS) != 0))
        return false;

    for (; chunk.type != NULL && has_type(chunk, "IDAT"); chunk = next_chunk(bytes, length, &at))
        text_append_bytes(&pixels, chunk.data, chunk.length);
    size_t pixel_bytes = (header.data[COLOR_AT] == RGB ? 3U : 4U) * header.data[DEPTH_AT] / 8;
    bool ours = has_our_filters(&pixels, 1 + big_endian(header.data) * pixel_bytes);
    text_free(&pixels);
    return ours;
}

PngFacts png_inspect(const uint8_t *bytes, size_t length)
{
    PngFacts facts = {.is_png = length >= SIGNATURE_BYTES && memcmp(bytes, "\x89PNG", 4) == 0};
    size_t at = SIGNATURE_BYTES;

    if (!facts.is_png)
        return facts;
    for (Chunk chunk = next_chunk(bytes, length, &at); chunk.type != NULL; chunk = next_chunk(bytes, length, &at)) {
        for (ImageRole role = IMAGE_PLAIN; role <= IMAGE_LATER_PAGE; role++) {
            if (has_text(chunk, "Software", png_software(role))) {
                facts.role = role;
                facts.is_ours = true;
            }
        }
        facts.is_stamped |= has_text(chunk, STAMP_KEYWORD, NULL);
        facts.is_animated |= has_type(chunk, "acTL");
    }
    facts.is_ours = facts.is_ours || facts.is_stamped || is_unmarked_output(bytes, length);
    return facts;
}

PngFacts png_inspect_file(const char *path)
{
    MappedFile file = file_map(path);
    PngFacts facts = png_inspect(file.bytes, file.length);

    file_unmap(&file);
    return facts;
}
