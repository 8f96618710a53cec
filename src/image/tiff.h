/* TIFF, which Particle Designer embeds under the name of a PNG. */
#pragma once

#include "image/image.h"

bool image_is_tiff(const void *bytes, size_t length);

/* The first image, with straight alpha and 8 bits a channel. `name` is for messages. */
bool image_decode_tiff(const void *bytes, size_t length, const char *name, int largest_side, Image *image,
                       Error *error);
