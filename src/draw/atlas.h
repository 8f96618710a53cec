/* A sprite as a texture. Drivers pick mipmap levels in different ways, so the levels are laid out in one plain texture
 * and picked here. Width and height halve separately, which keeps a long thin streak sharp along its length. */
#pragma once

#include "draw/float_image.h"
#include "sim/particles.h"

enum { MOST_LEVELS = 16 };

/* Along one axis. Level 0 is the whole sheet, at the texture's corner; each further one follows it. */
typedef struct {
    int cells;
    int count;
    int first_texel[MOST_LEVELS], texels[MOST_LEVELS];
    float cell_texels[MOST_LEVELS];
    float start[MOST_LEVELS], cell[MOST_LEVELS]; /* in texture coordinates */
    float half_texel;
} Levels;

/* Every level across with every level down takes four times the sheet's texels. For a very large sheet that is too
 * much, so a compact atlas has level 0 only for both axes at once, with all the other levels beside it. */
typedef struct {
    Extent size;
    Levels across, down;
    bool is_compact;
    bool is_round; /* turning it would change nothing */
    float mean[4];
} Atlas;

/* Sets all but `is_round` and `mean`. */
Atlas atlas_lay_out(Extent sheet, Extent grid, bool mipmaps);

/* Takes the whole sheet at one level across and one down. */
typedef struct {
    void (*write)(void *context, const FloatImage *level, int across, int down);
    void *context;
} LevelWriter;

/* Makes each level and hands it over. Sets `mean`. */
void atlas_fill(Atlas *atlas, const FloatImage *sheet, LevelWriter writer);

/* Whether the emitter's sprite is drawn from smaller copies of itself. */
bool emitter_uses_mipmaps(const Emitter *emitter);

/* A user's shader has the sprite as a plain texture, which is read as its dialect says unless the sprite's keys differ.
 */
TextureSampling emitter_sprite_sampling(const Emitter *emitter);

/* A picture that is tiled, or bent round a figure, has more or fewer texels to a pixel. Has levels_pick count them. */
void atlas_allow_for_repeats(Atlas *atlas, const Emitter *emitter);

bool emitters_share_atlas(const Emitter *first, const Emitter *second);

/* The level for a cell drawn `pixels` long, plus the share (under 1) to take from the next level. */
static inline float levels_pick(const Levels *levels, float pixels)
{
    const float most_texels_per_pixel = 1.5F; /* more would shimmer, and blending sooner would blur */
    int level = levels->count - 1;

    /* From the small end, since the sprites that come in millions are small. */
    while (level > 0 && levels->cell_texels[level] < pixels)
        level--;
    if (level + 1 == levels->count)
        return (float)level;

    float starts_at = levels->cell_texels[level] / most_texels_per_pixel;
    return pixels < starts_at ? (float)level + (starts_at - pixels) / (starts_at - levels->cell_texels[level + 1])
                              : (float)level;
}

/* One cell of the flipbook, at a level on each axis. */
typedef struct {
    int cell, across, down;
} AtlasCell;

/* Its corner and size, in texture coordinates. */
static inline void atlas_cell(const Atlas *atlas, AtlasCell place, float rectangle[4])
{
    int row = place.cell > 0 ? place.cell / atlas->across.cells : 0;
    int across = place.across;
    int down = place.down;

    if (atlas->is_compact && (across == 0) != (down == 0)) {
        bool is_near_full_size = across + down == 1;

        across = is_near_full_size ? 0 : across + (across == 0);
        down = is_near_full_size ? 0 : down + (down == 0);
    }
    rectangle[2] = atlas->across.cell[across];
    rectangle[3] = atlas->down.cell[down];
    rectangle[0] = atlas->across.start[across] + (float)(place.cell - row * atlas->across.cells) * rectangle[2];
    rectangle[1] = atlas->down.start[down] + (float)row * rectangle[3];
}

/* Which parts of the atlas a particle shows. */
typedef struct {
    AtlasCell first, next;
    float mix; /* how much of `next` to take */
} CellMix;

typedef struct {
    int cell, next;
    float mix;
} FlipbookStep;

FlipbookStep flipbook_step(const Flipbook *flipbook, const Particle *particle);

/* The levels are from levels_pick. */
static inline CellMix cells_pick(const Flipbook *flipbook, const Particle *particle, float level_across,
                                 float level_down)
{
    FlipbookStep step = flipbook->count > 1 ? flipbook_step(flipbook, particle) : (FlipbookStep){0};

    /* There are two reads to spend. Blending cells needs both, and makes do with the nearest size. */
    if (flipbook->blend) {
        int across = (int)(level_across + 0.5F);
        int down = (int)(level_down + 0.5F);

        return (CellMix){{step.cell, across, down}, {step.next, across, down}, step.mix};
    }

    int across = (int)level_across;
    int down = (int)level_down;
    float mix_across = level_across - (float)across;
    float mix_down = level_down - (float)down;
    float mix = float_max(mix_across, mix_down);
    return (CellMix){
        {step.cell, across, down}, {step.cell, across + (2 * mix_across > mix), down + (2 * mix_down > mix)}, mix};
}
