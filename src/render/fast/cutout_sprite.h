/* What cutouts (cutouts.h) need of a sprite besides its texture: its outlines for the shortcut Crops, and the other
 * forms of it that Tiny and White read. All are gathered while the atlas is filled. */
#pragma once

#include "draw/primitives/billboards.h"
#include "render/gl/textures.h"

enum { OUTLINE_CORNERS = 16 };

/* A convex polygon round a picture. It holds all that linear filtering takes from the texels that are not clear. */
typedef struct {
    float x[OUTLINE_CORNERS], y[OUTLINE_CORNERS];
    SpritePart box;
    float rim; /* the largest channel of any texel at the picture's edge */
    bool is_empty;
} Outline;

/* Fills in one for each cell of the sheet, row by row. The grid must divide the sheet. */
void outlines_trace(const FloatImage *sheet, Extent grid, Outline *outlines);

/* The least and the greatest of x * weights[0] + y * weights[1] within it. */
static inline void outline_span(const Outline *outline, const float weights[2], float *low, float *high)
{
    float values[OUTLINE_CORNERS];

    for (int i = 0; i < OUTLINE_CORNERS; i++)
        values[i] = outline->x[i] * weights[0] + outline->y[i] * weights[1];

    /* Two chains each, so that a processor can run them side by side. */
    float lows[2] = {values[0], values[1]};
    float highs[2] = {values[0], values[1]};
    for (int i = 2; i < OUTLINE_CORNERS; i++) {
        lows[i % 2] = float_min(lows[i % 2], values[i]);
        highs[i % 2] = float_max(highs[i % 2], values[i]);
    }
    *low = float_min(lows[0], lows[1]);
    *high = float_max(highs[0], highs[1]);
}

enum { TINY_SIDE = 4 };
enum { TINY_TWO, TINY_FOUR, TINY_SIZE_COUNT }; /* texels along a side */

/* The sprite at one small size, for shortcuts/tiny.glsl. */
typedef struct {
    int levels[2];         /* across and down; it also stands for all smaller ones */
    char *rows[TINY_SIDE]; /* each as a mat4; NULL if the sprite has no such size */
} TinySprite;

/* Appends the switches PREFIXROW_0 and on. */
void tiny_sprite_define(const TinySprite *tiny, const char *prefix, Text *defines);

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
    int level = place.down * atlas->across.count + place.across;

    return &sprite->outlines[level * atlas->across.cells * atlas->down.cells + place.cell];
}
