/* What the options of `render` and `sheet` ask of each frame: its maps, and its kind of pixels. */
#pragma once

#include "cli/options.h"
#include "scene/model/map.h"

/* Zero is the colour alone, in 8 bits. */
typedef struct {
    MapSet maps; /* of --maps */
    PixelFormat pixels;
} ImageOptions;

bool image_options_read(const Options *options, ImageOptions *images, Error *error);
