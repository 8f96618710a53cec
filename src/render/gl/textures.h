/* Pictures as GL textures. */
#pragma once

#include "draw/atlas.h"
#include "render/gl/gl.h"

/* How a texture of this size is stored. A very large one gets half floats, to halve its memory. */
Storage texture_storage(const DriverInfo *driver, Extent size, bool is_8bit);

/* The image's shape must suit the type. With `is_flipped`, each face or slice has its bottom row first. The texture is
 * left bound. */
GLuint texture_from_image(const FloatImage *floats, TextureType type, bool is_flipped, Storage storage);

/* Fills the atlas. With `is_grey`, which needs STORAGE_FLOAT, the texture holds only a grey and an alpha.
 * `also`, unless it is zero, is given each level too. */
GLuint texture_from_atlas(Atlas *atlas, const FloatImage *sheet, Storage storage, bool is_grey, LevelWriter also);
