/* What cutouts need of a sprite besides its texture. It is gathered while the atlas is filled. See cutouts.h. */
#pragma once

#include "render/fast/outline.h"
#include "render/gl/textures.h"

enum { TINY_SIZE_COUNT = 2 }; /* 2 x 2 texels, and 4 x 4 */

/* The sprite at one small size, for shortcuts/read_tiny.glsl. */
typedef struct {
    int levels[2]; /* across and down; it also stands for all smaller ones */
    char *defines; /* NULL if the sprite has no such size */
} TinySprite;

typedef struct {
    const Atlas *atlas;
    Outline *outlines; /* NULL if the sprite's cells are too many, or do not divide it */
    TinySprite tiny[TINY_SIZE_COUNT];
    FloatImage patches;   /* while the atlas of a small white sprite is filled */
    GLuint white_texture; /* for shortcuts/read_white.glsl, or 0 */
} CutoutSprite;

/* Call the first before atlas_fill, and give that the writer. Call the second after it. */
LevelWriter cutout_sprite_begin(CutoutSprite *sprite, const Atlas *atlas, const FloatImage *sheet);
void cutout_sprite_finish(CutoutSprite *sprite);
void cutout_sprite_free(CutoutSprite *sprite);

static inline Outline *cutout_sprite_outline(const CutoutSprite *sprite, AtlasCell place)
{
    const Atlas *atlas = sprite->atlas;

    return &sprite
                ->outlines[(place.down * atlas->across.count + place.across) * atlas->across.cells * atlas->down.cells +
                           place.cell];
}
