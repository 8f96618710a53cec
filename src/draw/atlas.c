#include "draw/atlas.h"

#include "scene/model/obj.h"
#include "sim/draws.h"

#include <string.h>

/* Enough for every level of a sheet of 4096 x 2048, and for a compact atlas of the largest. */
#define MOST_TEXELS 34e6

static Levels count_levels(int texels, int cells, bool mipmaps)
{
    Levels levels = {.cells = cells};

    for (int length = texels;; length = (length / cells + 1) / 2 * cells) {
        levels.texels[levels.count++] = length;
        if (!mipmaps || length < 2 * cells)
            return levels;
    }
}

/* Returns the texture's length along the axis. With `restarts`, level 1 begins at 0 again. */
static int place_levels(Levels *levels, bool restarts)
{
    int total = 0;

    for (int level = 0, next = 0; level < levels->count; level++) {
        levels->first_texel[level] = restarts && level == 1 ? 0 : next;
        next = levels->first_texel[level] + levels->texels[level];
        total = next > total ? next : total;
    }
    for (int level = 0; level < levels->count; level++) {
        levels->cell_texels[level] = (float)levels->texels[level] / (float)levels->cells;
        levels->start[level] = (float)levels->first_texel[level] / (float)total;
        levels->cell[level] = levels->cell_texels[level] / (float)total;
    }
    levels->half_texel = 0.5F / (float)total;
    return total;
}

Atlas atlas_lay_out(Extent sheet, Extent grid, bool mipmaps)
{
    Atlas atlas = {.across = count_levels(sheet.width, grid.width, mipmaps),
                   .down = count_levels(sheet.height, grid.height, mipmaps)};

    atlas.size = (Extent){place_levels(&atlas.across, false), place_levels(&atlas.down, false)};
    atlas.is_compact = (double)atlas.size.width * atlas.size.height > MOST_TEXELS;
    if (atlas.is_compact)
        atlas.size.height = place_levels(&atlas.down, true);
    return atlas;
}

void atlas_fill(Atlas *atlas, const FloatImage *sheet, LevelWriter writer)
{
    const Levels *across = &atlas->across;
    const Levels *down = &atlas->down;
    const int first = atlas->is_compact ? 1 : 0;
    const FloatImage *first_in_row = sheet;
    FloatImage owned_first = {0};
    FloatImage owned = {0};

    if (atlas->is_compact)
        writer.write(writer.context, sheet, 0, 0);
    for (int row = first; row < down->count; row++) {
        if (row > 0)
            first_in_row =
                float_image_shrink_into(&owned_first, first_in_row, (Extent){across->texels[first], down->texels[row]});

        const FloatImage *level = first_in_row;
        for (int column = first; column < across->count; column++) {
            if (column > first)
                level = float_image_shrink_into(&owned, level, (Extent){across->texels[column], down->texels[row]});
            writer.write(writer.context, level, column, row);
        }
    }

    memcpy(atlas->mean, float_image_shrink_into(&owned, first_in_row, (Extent){1, 1})->texels[0], sizeof atlas->mean);
    float_image_free(&owned_first);
    float_image_free(&owned);
}

bool emitter_uses_mipmaps(const Emitter *emitter)
{
    return emitter->sprite.mipmaps && emitter->sprite.filter == FILTER_LINEAR && !shader_is_given(&emitter->shader);
}

/* How many times the picture fits into the sprite's width, and into its height. */
static Vec3 repeats_of(const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;
    Vec3 repeats = vec3_multiply(sprite->tiles, obj_model_repeats(&emitter->mesh.shape));

    if (!sprite->is_figure || sprite->mapping != MAPPING_ROUND)
        return repeats;

    double thickness = maths_clamp(curve_peak(&sprite->thickness), 1e-3, 1);
    double round = TAU * (1 - thickness / 2) / 2 * maths_max(curve_peak(&sprite->arc), 1) / DEGREES_PER_TURN;
    return (Vec3){repeats.x / round, repeats.y / (thickness / 2), 0};
}

void atlas_allow_for_repeats(Atlas *atlas, const Emitter *emitter)
{
    Vec3 repeats = repeats_of(emitter);

    for (int level = 0; level < MOST_LEVELS; level++) {
        atlas->across.cell_texels[level] *= (float)repeats.x;
        atlas->down.cell_texels[level] *= (float)repeats.y;
    }
}

TextureSampling emitter_sprite_sampling(const Emitter *emitter)
{
    const Sprite *sprite = &emitter->sprite;
    TextureSampling sampling = emitter->shader.sampling;

    if (sprite->filter == FILTER_NEAREST || (sampling.filter == FILTER_NEAREST && GIVEN(sprite, "filter")))
        sampling.filter = sprite->filter;
    sampling.mipmaps = sampling.mipmaps && sprite->mipmaps && sprite->filter == FILTER_LINEAR;
    return sampling;
}

bool emitters_share_atlas(const Emitter *first, const Emitter *second)
{
    const Sprite *a = &first->sprite;
    const Sprite *b = &second->sprite;

    return a->shape == b->shape && a->is_figure == b->is_figure && a->monochrome == b->monochrome &&
           vec3_distance(repeats_of(first), repeats_of(second)) == 0 && a->texture.image == b->texture.image &&
           a->filter == b->filter && a->premultiply == b->premultiply &&
           a->flipbook.grid.width == b->flipbook.grid.width && a->flipbook.grid.height == b->flipbook.grid.height &&
           first->shader.sampling.mipmaps == second->shader.sampling.mipmaps &&
           first->shader.is_y_up == second->shader.is_y_up &&
           emitter_uses_mipmaps(first) == emitter_uses_mipmaps(second);
}

FlipbookStep flipbook_step(const Flipbook *flipbook, const Particle *particle)
{
    const double slack = 1e-4; /* of a cell: an age that lands on a boundary, but for rounding, shows the new cell */
    int count = flipbook->count;
    bool at_random = flipbook->by == FLIP_BY_RANDOM || flipbook->random_start;
    double played = flipbook->by == FLIP_BY_LIFE
                        ? maths_min((double)particle->age / particle->life * flipbook->cycles * count + slack,
                                    flipbook->cycles * count - slack)
                    : flipbook->by == FLIP_BY_RATE ? particle->age * flipbook->rate + slack
                                                   : 0;
    uint64_t first = at_random ? random_bits(particle->key, DRAW_CELL) % (uint64_t)count : 0;
    int cell = (int)((first + (uint64_t)maths_max(played, 0)) % (uint64_t)count);
    bool is_last = flipbook->by == FLIP_BY_LIFE && floor(played) + 1 >= flipbook->cycles * count;

    return (FlipbookStep){cell, is_last ? cell : (cell + 1) % count, (float)maths_fraction(played)};
}
