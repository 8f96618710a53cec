/* OpenEXR files of half floats. They are written, and recognised, but never read. */
#pragma once

#include "image/png.h"

#define EXR_MAGIC "\x76\x2f\x31\x01"

/* Appends to `bytes`. The image must be of half floats. */
bool image_encode_exr(const Image *image, Text *bytes, Error *error);

/* What png_inspect would tell of it, with `is_png` false. It accepts any bytes. */
PngFacts exr_inspect(const uint8_t *bytes, size_t length);
