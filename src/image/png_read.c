/* Decoding PNG files, and telling who wrote one without decoding it. */
#include "image/png.h"

#include "base/file.h"

#include <png.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum { SIGNATURE_BYTES = 8, CHUNK_HEAD_BYTES = 8, CRC_BYTES = 4 };

typedef struct {
    const uint8_t *bytes;
    size_t unread;
    const char *name;
    int largest_side;
    Error *error;
} Source;

static void read_bytes(png_structp png, png_bytep bytes, size_t length)
{
    Source *source = png_get_io_ptr(png);

    if (length > source->unread)
        png_error(png, "the file ends early");
    memcpy(bytes, source->bytes, length);
    source->bytes += length;
    source->unread -= length;
}

static void stop_reading(png_structp png, png_const_charp message)
{
    Source *source = png_get_error_ptr(png);

    error_set(source->error, ERROR_INPUT, "%s: damaged PNG: %s; export the image again", source->name, message);
    png_longjmp(png, 1);
}

/* libpng warns about metadata, which is not used here. */
static void ignore_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

/* A coverage that does not fit the image is left out, as if an editor had dropped it. */
static Image allocate_image(png_structp png, png_infop info, int width, int height)
{
    png_unknown_chunkp chunks = NULL;
    Image image = {.width = width, .height = height, .deep = png_get_bit_depth(png, info) == 16};
    uLongf length = image_pixel_count(&image);

    if (image.deep || png_get_unknown_chunks(png, info, &chunks) == 0) {
        image.pixels = memory_allocate((size_t)height, image_row_bytes(&image));
        return image;
    }
    image = image_make_with_coverage(width, height);
    if (uncompress(image.coverage, &length, chunks[0].data, chunks[0].size) != Z_OK ||
        length != image_pixel_count(&image))
        image.coverage = NULL;
    return image;
}

/* The low-level interface, because the simplified one takes untagged 16-bit files for linear light. */
static bool read_pixels(png_structp png, png_infop info, const Source *source, Image *image)
{
    if (setjmp(png_jmpbuf(png)))
        return false;

    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, (png_const_bytep)COVERAGE_CHUNK, 1);
    png_set_chunk_malloc_max(png, source->unread);
#ifdef PNG_IGNORE_ADLER32
    png_set_option(png, PNG_IGNORE_ADLER32, PNG_OPTION_ON); /* each chunk's CRC guards the same bytes */
#endif
    png_read_info(png, info);
    png_uint_32 width = png_get_image_width(png, info);
    png_uint_32 height = png_get_image_height(png, info);
    if (!image_check_size(width, height, source->name, source->largest_side, source->error))
        return false;

    *image = allocate_image(png, info, (int)width, (int)height);
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        png_set_swap(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < image->height; y++)
            png_read_row(png, image_row(image, y), NULL);
    png_read_end(png, NULL);
    return true;
}

bool image_is_lfs_pointer(const void *bytes, size_t length)
{
    static const char start[] = "version https://git-lfs";

    return length >= sizeof start && memcmp(bytes, start, sizeof start - 1) == 0;
}

bool image_decode_png(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error)
{
    *image = (Image){0};
    if (image_is_lfs_pointer(bytes, length))
        return FAIL_INPUT(error, "%s: a Git LFS pointer, not the image; run `git lfs pull`", name);
    if (length >= SIGNATURE_BYTES && png_sig_cmp(bytes, 0, 4) == 0 && png_sig_cmp(bytes, 0, SIGNATURE_BYTES) != 0)
        return FAIL_INPUT(
            error,
            "%s: damaged PNG: its line endings were converted; put `*.png binary` in .gitattributes, and restore it",
            name);
    if (length < SIGNATURE_BYTES || png_sig_cmp(bytes, 0, SIGNATURE_BYTES) != 0)
        return FAIL_INPUT(error, "%s: not a PNG file; convert the image to PNG", name);

    Source source = {bytes, length, name, largest_side, error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, stop_reading, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info != NULL || FAIL_ENVIRONMENT(error, "%s: libpng could not start", name);

    if (ok) {
        png_set_read_fn(png, &source, read_bytes);
        ok = read_pixels(png, info, &source, image);
    }
    png_destroy_read_struct(&png, &info, NULL);
    if (!ok)
        image_free(image);
    return ok;
}

bool image_read_png(const char *path, Image *image, Error *error)
{
    Text bytes = {0};

    *image = (Image){0};
    bool ok = file_read(path, IMAGE_LARGEST_FILE, &bytes, error) &&
              image_decode_png(bytes.data, bytes.length, path, IMAGE_LARGEST_SIDE, image, error);
    text_free(&bytes);
    return ok;
}

/* Telling who wrote a file. */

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
        ours = stream.avail_out == row_bytes || row[0] == PNG_FILTER_VALUE_UP ||
               (row[0] == PNG_FILTER_VALUE_NONE && !is_top);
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
    enum { HEADER_BYTES = 13, DEPTH_AT = 8, COLOR_AT = 9, WIDEST = 1 << 16, SLOW_LEVELS = 0x80 };
    size_t at = SIGNATURE_BYTES;
    Chunk header = next_chunk(bytes, length, &at);
    Chunk chunk = next_chunk(bytes, length, &at);
    Text pixels = {0};

    if (chunk.type != NULL && has_type(chunk, COVERAGE_CHUNK))
        chunk = next_chunk(bytes, length, &at);
    if (chunk.type == NULL || !has_type(chunk, "IDAT"))
        return at >= length || chunk.type == NULL;
    if (header.length != HEADER_BYTES || big_endian(header.data) > WIDEST ||
        (header.data[COLOR_AT] != PNG_COLOR_TYPE_RGB && header.data[COLOR_AT] != PNG_COLOR_TYPE_RGBA) ||
        (chunk.length > 1 && (chunk.data[1] & SLOW_LEVELS) != 0))
        return false;

    for (; chunk.type != NULL && has_type(chunk, "IDAT"); chunk = next_chunk(bytes, length, &at))
        text_append_bytes(&pixels, chunk.data, chunk.length);
    size_t pixel_bytes = (header.data[COLOR_AT] == PNG_COLOR_TYPE_RGB ? 3U : 4U) * header.data[DEPTH_AT] / 8;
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
