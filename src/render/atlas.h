/* A sprite as a texture. Drivers pick mipmap levels in different ways, so the levels are laid out in one plain texture
 * and picked here. Width and height halve separately, which keeps a long thin streak sharp along its length. */
#pragma once

#include "render/profile.h"

enum { MOST_LEVELS = 16 };

/* Along one axis. Level 0 is the whole sheet, at the texture's corner; each further one follows it. */
typedef struct {
    int cells;
    int count;
    float cell_texels[MOST_LEVELS];
    float start[MOST_LEVELS], cell[MOST_LEVELS]; /* in texture coordinates */
    float half_texel;
} Levels;

typedef struct {
    GLuint texture;
    Levels across, down;
    float mean[4];
    bool is_round;
    bool flat_when_tiny; /* at 2 x 2 texels and under it is its mean all over, as most symmetric sprites are */
    Profile profile;     /* of a round one, with `shortcuts` */
} Atlas;

typedef struct {
    Extent grid;
    Storage storage;
    Filter filter;
    bool mipmaps;
    bool shortcuts; /* quicker forms are made: two channels for a grey picture, and a profile for a round one */
    bool is_round;  /* turning it would change nothing */
} AtlasStyle;

bool atlas_create(Atlas *atlas, const Picture *picture, AtlasStyle style, Error *error);
void atlas_free(Atlas *atlas);

/* The level for a cell drawn `pixels` long, plus the share (under 1) to take from the next level. */
static inline float levels_pick(const Levels *levels, float pixels)
{
    const float most_texels_per_pixel = 1.5F; /* more would shimmer, and blending sooner would blur */
    int level = 0;

    while (level + 1 < levels->count && levels->cell_texels[level + 1] >= pixels)
        level++;
    if (level + 1 == levels->count)
        return (float)level;

    float starts_at = levels->cell_texels[level] / most_texels_per_pixel;
    return pixels < starts_at ? (float)level + (starts_at - pixels) / (starts_at - levels->cell_texels[level + 1])
                              : (float)level;
}

/* A cell's corner and size, in texture coordinates. */
static inline void atlas_cell(const Atlas *atlas, int cell, int across, int down, float rectangle[4])
{
    int row = cell / atlas->across.cells;

    rectangle[2] = atlas->across.cell[across];
    rectangle[3] = atlas->down.cell[down];
    rectangle[0] = atlas->across.start[across] + (float)(cell % atlas->across.cells) * rectangle[2];
    rectangle[1] = atlas->down.start[down] + (float)row * rectangle[3];
}
