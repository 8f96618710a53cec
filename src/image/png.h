/* PNG files. Values are taken and written as they are stored: no gamma or colour profile is applied. */
#pragma once

#include "base/text.h"
#include "image/image.h"

/* Any colour type. A 16-bit file gives a deep image. `name` is for messages. */
bool image_decode_png(const void *bytes, size_t length, const char *name, int largest_side, Image *image, Error *error);
bool image_read_png(const char *path, Image *image, Error *error);

/* Whether Git left a pointer in the place of the image. image_decode_png says what to do about it. */
bool image_is_lfs_pointer(const void *bytes, size_t length);

/* Encoding appends to `bytes`; writing replaces the file in one step. */
bool image_encode_png(const Image *image, Text *bytes, Error *error);
bool image_write_png(const char *path, const Image *image, Error *error);

/* For 8-bit frames: several times faster, and a little larger. The same pixels may give other bytes on another
 * processor. */
bool image_encode_png_fast(const Image *image, Text *bytes, Error *error);

/* The text of the Software chunk that both encoders write. It comes before the pixels, so a truncated file keeps it. */
const char *png_software(ImageRole role);

/* The keyword of a text chunk that says what an output was made from. */
#define STAMP_KEYWORD "emberbake"

typedef struct {
    bool is_png;
    bool is_ours; /* emberbake wrote it, in this version or an earlier one */
    bool is_stamped, is_animated;
    ImageRole role;
} PngFacts;

/* Both accept a damaged file, or none. */
PngFacts png_inspect(const uint8_t *bytes, size_t length);
PngFacts png_inspect_file(const char *path);

/* A private chunk, before the pixels: an image's coverage, deflated. Editors that change the pixels must drop it. */
#define COVERAGE_CHUNK "coVR"
