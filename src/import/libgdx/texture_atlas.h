/* Images that libGDX's texture packer has put into an atlas, in its old layout or its new. */
#pragma once

#include "import/reading.h"

typedef enum { ATLAS_HAS_IT, ATLAS_LACKS_IT, ATLAS_FAILED } AtlasSearch;

bool gdx_atlas_has_extension(const char *path);

/* Looks for the region named as the stem of `written`, in the atlas given as --texture, or else in those near the
 * effect. Sets `image` if it is found, and the reading's error if it fails. */
AtlasSearch gdx_atlas_find_image(const Reading *reading, const char *written, Image *image);
