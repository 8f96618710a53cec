/* Lists of colours, and the files that painting programs keep them in. A palette is an image of one row, opaque. */
#pragma once

#include "base/text.h"
#include "image/image.h"

enum { PALETTE_MOST_COLORS = 256, PALETTE_FILE_MEGABYTES = 4, PALETTE_LARGEST_SIDE = 4096 };

#define PALETTE_KINDS "PNG, GIMP .gpl or .hex"

/* The kinds of file are told apart by content. Each colour is given once, and clear ones are left out. `name` is for
 * messages. */
bool palette_decode(const Text *bytes, const char *name, Image *palette, Error *error);
bool palette_read(const char *path, Image *palette, Error *error);

/* The index of the nearest colour, as shaders/passes/palette.frag finds it. Channels are from 0 to 1. */
size_t palette_nearest(const Image *palette, const double color[3]);
