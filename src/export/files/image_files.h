/* The files that frames and pages are stored in: PNG, or for half floats OpenEXR. */
#pragma once

#include "image/png.h"
#include "scene/model/map.h"

/* Appends to `bytes`. `in_haste` is for frames, which are many. */
bool image_file_encode(const Image *image, bool in_haste, Text *bytes, Error *error);

/* Of either kind of file. It accepts a damaged one, or none. */
PngFacts image_file_inspect(const char *path);

/* "fx/fire.png" gives "fx/fire.normal.png"; for MAP_NONE, a copy of itself. */
char *image_file_of_map(const char *path, MapKind map);
