#include "image/png.h"

#include "base/file.h"

#include <png.h>
#include <string.h>
#include <zlib.h>

enum { SIGNATURE_BYTES = 8 };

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
