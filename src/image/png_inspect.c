/* Telling who wrote a PNG file, without decoding it. */
#include "image/png.h"

#include "base/file.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum { SIGNATURE_BYTES = 8, CHUNK_HEAD_BYTES = 8, CRC_BYTES = 4, FILTER_UP = 2 };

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

/* Version 1.0.0 marked only its sheets, and a frame that is cut short has lost its stamp. But both of our encoders
 * deflate at the fastest level, and filter even the top row against the row above. That gains nothing there, so other
 * encoders do not. Data that ends before this shows holds no picture to lose. */
static bool starts_as_our_encoders_do(Chunk pixels)
{
    const int level_bits = 0xc0;
    uint8_t first_filter = FILTER_UP;
    z_stream stream = {
        .next_in = pixels.data, .avail_in = (uInt)pixels.length, .next_out = &first_filter, .avail_out = 1};

    if (inflateInit(&stream) == Z_OK)
        inflate(&stream, Z_SYNC_FLUSH);
    inflateEnd(&stream);
    return first_filter == FILTER_UP && (pixels.length < 2 || (pixels.data[1] & level_bits) == 0);
}

PngFacts png_inspect(const uint8_t *bytes, size_t length)
{
    PngFacts facts = {.is_png = length >= SIGNATURE_BYTES && memcmp(bytes, "\x89PNG", 4) == 0};
    Chunk pixels = {0};
    bool has_other_chunks = false;

    for (size_t at = SIGNATURE_BYTES; facts.is_png && at + CHUNK_HEAD_BYTES <= length;) {
        size_t declared =
            (size_t)bytes[at] << 24 | (size_t)bytes[at + 1] << 16 | (size_t)bytes[at + 2] << 8 | bytes[at + 3];
        size_t left = length - at - CHUNK_HEAD_BYTES;
        Chunk chunk = {(const char *)bytes + at + 4, bytes + at + CHUNK_HEAD_BYTES, declared < left ? declared : left};

        for (ImageRole role = IMAGE_PLAIN; role <= IMAGE_LATER_PAGE; role++) {
            if (has_text(chunk, "Software", png_software(role))) {
                facts.role = role;
                facts.is_ours = true;
            }
        }
        facts.is_stamped |= has_text(chunk, STAMP_KEYWORD, NULL);
        facts.is_animated |= has_type(chunk, "acTL");
        if (has_type(chunk, "IDAT") && pixels.data == NULL)
            pixels = chunk;
        has_other_chunks |= pixels.data == NULL && !has_type(chunk, "IHDR") && !has_type(chunk, COVERAGE_CHUNK);
        at += CHUNK_HEAD_BYTES + declared + CRC_BYTES;
    }
    facts.is_ours =
        facts.is_ours || facts.is_stamped || (facts.is_png && !has_other_chunks && starts_as_our_encoders_do(pixels));
    return facts;
}

PngFacts png_inspect_file(const char *path)
{
    MappedFile file = file_map(path);
    PngFacts facts = png_inspect(file.bytes, file.length);

    file_unmap(&file);
    return facts;
}
