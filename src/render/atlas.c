#include "render/atlas.h"

#include <string.h>

/* Whole texels, along one axis. */
typedef struct {
    int start[MOST_LEVELS], length[MOST_LEVELS];
    int total;
} Strip;

static Strip lay_out(Levels *levels, int texels, int cells, bool mipmaps)
{
    Strip strip = {0};

    *levels = (Levels){.cells = cells};
    for (int length = texels;; length = (length / cells + 1) / 2 * cells) {
        strip.start[levels->count] = strip.total;
        strip.length[levels->count++] = length;
        strip.total += length;
        if (!mipmaps || length < 2 * cells)
            break;
    }

    for (int level = 0; level < levels->count; level++) {
        levels->cell_texels[level] = (float)strip.length[level] / (float)cells;
        levels->start[level] = (float)strip.start[level] / (float)strip.total;
        levels->cell[level] = levels->cell_texels[level] / (float)strip.total;
    }
    levels->half_texel = 0.5F / (float)strip.total;
    return strip;
}

static bool is_grey(const Picture *picture)
{
    for (size_t i = 0; i < (size_t)picture->size.width * (size_t)picture->size.height; i++)
        if (picture->texels[i][0] != picture->texels[i][1] || picture->texels[i][0] != picture->texels[i][2])
            return false;
    return true;
}

static void upload_grey(const Picture *picture, int x, int y)
{
    size_t count = (size_t)picture->size.width * (size_t)picture->size.height;
    float(*pairs)[2] = memory_resize(NULL, count, sizeof *pairs);

    for (size_t i = 0; i < count; i++) {
        pairs[i][0] = picture->texels[i][0];
        pairs[i][1] = picture->texels[i][3];
    }
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, picture->size.width, picture->size.height, GL_LUMINANCE_ALPHA, GL_FLOAT,
                    pairs);
    free(pairs);
}

static void upload(const Picture *picture, int x, int y, Storage storage)
{
    Extent size = picture->size;

    if (storage == STORAGE_FLOAT) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, size.width, size.height, GL_RGBA, GL_FLOAT, picture->texels);
        return;
    }

    Image bytes = image_make(size.width, size.height);
    for (size_t i = 0; i < image_pixel_count(&bytes) * IMAGE_CHANNELS; i++)
        bytes.pixels[i] =
            (uint8_t)maths_round(255 * maths_clamp(picture->texels[i / IMAGE_CHANNELS][i % IMAGE_CHANNELS], 0, 1));
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, bytes.pixels);
    image_free(&bytes);
}

static bool is_flat(const Picture *picture)
{
    for (int i = 1; i < picture->size.width * picture->size.height; i++)
        for (int channel = 0; channel < 4; channel++)
            if (fabsf(picture->texels[i][channel] - picture->texels[0][channel]) > 1e-5F)
                return false;
    return true;
}

bool atlas_create(Atlas *atlas, const Picture *picture, AtlasStyle style, Error *error)
{
    Strip across = lay_out(&atlas->across, picture->size.width, style.grid.width, style.mipmaps);
    Strip down = lay_out(&atlas->down, picture->size.height, style.grid.height, style.mipmaps);
    Picture owned_first = {0};
    Picture owned = {0};
    const Picture *first_in_row = picture;
    bool shortcuts = style.shortcuts && style.storage == STORAGE_FLOAT;
    bool packed = shortcuts && is_grey(picture);
    Extent size = {across.total, down.total};
    GLint filter = style.filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR;

    atlas->texture = packed ? texture_create_grey(size, filter) : texture_create(size, style.storage, filter);
    atlas->is_round = style.is_round;
    atlas->flat_when_tiny =
        style.mipmaps && style.storage == STORAGE_FLOAT && style.grid.width * style.grid.height == 1;
    for (int row = 0; row < atlas->down.count; row++) {
        if (row > 0)
            first_in_row =
                picture_shrink_into(&owned_first, first_in_row, (Extent){across.length[0], down.length[row]});

        const Picture *level = first_in_row;
        for (int column = 0; column < atlas->across.count; column++) {
            if (column > 0)
                level = picture_shrink_into(&owned, level, (Extent){across.length[column], down.length[row]});
            if (level->size.width <= 2 && level->size.height <= 2 && !is_flat(level))
                atlas->flat_when_tiny = false;

            if (packed)
                upload_grey(level, across.start[column], down.start[row]);
            else
                upload(level, across.start[column], down.start[row], style.storage);
        }
    }

    memcpy(atlas->mean, picture_shrink_into(&owned, first_in_row, (Extent){1, 1})->texels[0], sizeof atlas->mean);
    picture_free(&owned_first);
    picture_free(&owned);
    if (shortcuts && atlas->is_round)
        profile_create(&atlas->profile, picture, style.mipmaps);
    return gl_check("loading a texture", error);
}

void atlas_free(Atlas *atlas)
{
    if (atlas->texture != 0)
        glDeleteTextures(1, &atlas->texture);
    profile_free(&atlas->profile);
    *atlas = (Atlas){0};
}
