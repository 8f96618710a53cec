#include "image/read.h"

#include <setjmp.h>
#include <stdio.h> /* jpeglib.h uses FILE, and does not include this itself */
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

enum { MOST_SCANS = 500, EXIF_MARKER = JPEG_APP0 + 1, LONGEST_MARKER = 0xffff };

typedef struct {
    struct jpeg_decompress_struct jpeg; /* first, so that libjpeg's callbacks can find the rest */
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    const char *name;
    Error *error;
} Decoder;

bool image_is_jpeg(const void *bytes, size_t length)
{
    return length >= 3 && memcmp(bytes, "\xff\xd8\xff", 3) == 0;
}

static _Noreturn void stop_with(j_common_ptr common, const char *cause)
{
    Decoder *decoder = (Decoder *)common;

    error_set(decoder->error, ERROR_INPUT,
              "%s: damaged JPEG, or of a kind that libjpeg cannot read: %s; export the image again", decoder->name,
              cause);
    longjmp(decoder->escape, 1);
}

static void stop_reading(j_common_ptr common)
{
    char cause[JMSG_LENGTH_MAX];

    common->err->format_message(common, cause);
    stop_with(common, cause);
}

/* libjpeg only warns of lost pixels, and paints them grey. Its other warnings are harmless. */
static void judge_warning(j_common_ptr common, int level)
{
    int code = common->err->msg_code;

    if (level < 0 &&
        (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        stop_reading(common);
}

/* Each scan of a progressive file goes over the whole image, so a small file could take hours. */
static void limit_scans(j_common_ptr common)
{
    if (((Decoder *)common)->jpeg.input_scan_number > MOST_SCANS)
        stop_with(common, "it has too many scans");
}

static size_t exif_number(const uint8_t *tiff, size_t at, size_t length)
{
    size_t number = 0;

    for (size_t i = 0; i < length; i++)
        number = number << 8 | tiff[tiff[0] == 'M' ? at + i : at + length - 1 - i];
    return number;
}

/* From 1, which is upright, to 8. The marker holds a TIFF header, and then a directory of entries. */
static size_t exif_orientation(const struct jpeg_marker_struct *marker)
{
    enum { PREFIX_BYTES = 6, HEADER_BYTES = 8, ENTRY_BYTES = 12, ORIENTATION_TAG = 0x112 };

    while (marker != NULL &&
           (marker->data_length < PREFIX_BYTES + HEADER_BYTES || memcmp(marker->data, "Exif\0\0", PREFIX_BYTES) != 0))
        marker = marker->next;
    if (marker == NULL)
        return 1;

    const uint8_t *tiff = marker->data + PREFIX_BYTES;
    size_t length = marker->data_length - PREFIX_BYTES;
    size_t directory = exif_number(tiff, 4, 4);
    size_t entries = directory + 2 <= length ? exif_number(tiff, directory, 2) : 0;

    for (size_t at = directory + 2; entries > 0 && at + ENTRY_BYTES <= length; entries--, at += ENTRY_BYTES)
        if (exif_number(tiff, at, 2) == ORIENTATION_TAG)
            return exif_number(tiff, at + 8, 2);
    return 1;
}

static void turn_upright(Image *image, size_t orientation)
{
    if (orientation < 2 || orientation > 8)
        return;

    bool transposed = orientation >= 5;
    bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
    bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Image upright = transposed ? image_make(image->height, image->width) : image_make(image->width, image->height);

    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            int along = from_right ? image->width - 1 - x : x;
            int down = from_bottom ? image->height - 1 - y : y;

            memcpy(image_row(&upright, transposed ? along : down) +
                       (size_t)(transposed ? down : along) * IMAGE_CHANNELS,
                   image_row(image, y) + (size_t)x * IMAGE_CHANNELS, IMAGE_CHANNELS);
        }
    }
    image_free(image);
    *image = upright;
}

/* Adobe's programs, which write nearly all such files, store the share of light that each ink lets through. */
static void convert_inks(Image *image, bool is_adobes)
{
    for (uint8_t *pixel = image->pixels; pixel < image_row(image, image->height); pixel += IMAGE_CHANNELS) {
        int flip = is_adobes ? 0 : 255;

        for (int channel = 0; channel < 3; channel++)
            pixel[channel] = (uint8_t)(((pixel[channel] ^ flip) * (pixel[3] ^ flip) + 127) / 255);
        pixel[3] = 255;
    }
}

static bool read_pixels(Decoder *decoder, const void *bytes, size_t length, int largest_side, Image *image)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;

    if (setjmp(decoder->escape))
        return false;

    jpeg_create_decompress(jpeg);
    jpeg->progress = &decoder->progress;
    jpeg_mem_src(jpeg, bytes, length);
    jpeg_save_markers(jpeg, EXIF_MARKER, LONGEST_MARKER);
    jpeg_read_header(jpeg, TRUE);
    if (!image_check_size(jpeg->image_width, jpeg->image_height, decoder->name, largest_side, decoder->error))
        return false;

    bool has_inks = jpeg->out_color_space == JCS_CMYK;
    jpeg->out_color_space = has_inks ? JCS_CMYK : JCS_EXT_RGBA;
    jpeg_start_decompress(jpeg);
    *image = image_make((int)jpeg->output_width, (int)jpeg->output_height);
    for (int y = 0; y < image->height; y++)
        jpeg_read_scanlines(jpeg, &(JSAMPROW){image_row(image, y)}, 1);

    if (has_inks)
        convert_inks(image, jpeg->saw_Adobe_marker);
    turn_upright(image, exif_orientation(jpeg->marker_list));
    return true;
}

bool image_decode_jpeg(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error)
{
    Decoder decoder = {.progress.progress_monitor = limit_scans, .name = name, .error = error};

    decoder.jpeg.err = jpeg_std_error(&decoder.errors);
    decoder.errors.error_exit = stop_reading;
    decoder.errors.emit_message = judge_warning;
    *image = (Image){0};

    bool ok = read_pixels(&decoder, bytes, length, largest_side, image);
    jpeg_destroy_decompress(&decoder.jpeg);
    if (!ok)
        image_free(image);
    return ok;
}
