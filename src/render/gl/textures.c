#include "render/gl/textures.h"

#include <string.h>

/* Enough for an image of 4096 x 4096, or for every level of one of 2048 x 2048. */
#define MOST_FLOAT_TEXELS 17e6

enum { ROWS_AT_ONCE = 64 };

typedef struct {
    Storage storage;
    bool is_grey;
} Packing;

Storage texture_storage(const DriverInfo *driver, Extent size, bool is_8bit)
{
    if (is_8bit || driver->texture_storage != STORAGE_FLOAT)
        return STORAGE_8BIT;
    return (double)size.width * size.height > MOST_FLOAT_TEXELS && driver->half_float_textures ? STORAGE_HALF_FLOAT
                                                                                               : STORAGE_FLOAT;
}

/* The nearest half float to a value from 0 to 1. Scaling it moves a float's exponent to a half's, even where that
 * leaves it subnormal, and the fraction then loses its last 13 bits. */
static uint16_t half_float(float value)
{
    float scaled = value * 0x1p-112F;
    uint32_t bits = 0;

    memcpy(&bits, &scaled, sizeof bits);
    return (uint16_t)((bits + (1U << 12)) >> 13);
}

/* Writes a row of texels as the `row`th of those in `packed`. */
static void pack_row(Packing packing, Texel *texels, size_t width, size_t row, void *packed)
{
    size_t channels = packing.is_grey ? 2 : 4;

    for (size_t i = 0, at = row * width * channels; i < width * channels; i++, at++) {
        float value = packing.is_grey ? texels[i / 2][i % 2 * 3] : texels[i / 4][i % 4];

        if (packing.storage == STORAGE_FLOAT)
            ((float *)packed)[at] = value;
        else if (packing.storage == STORAGE_HALF_FLOAT)
            ((uint16_t *)packed)[at] = half_float(value);
        else
            ((uint8_t *)packed)[at] = (uint8_t)maths_round(255 * maths_clamp(value, 0, 1));
    }
}

/* Into the bound texture. */
static void upload(Packing packing, const FloatImage *floats, int x, int y)
{
    Extent size = floats->size;
    void *packed = memory_resize(NULL, (size_t)size.width * ROWS_AT_ONCE, sizeof(Texel));

    for (int top = 0; top < size.height; top += ROWS_AT_ONCE) {
        int rows = size.height - top < ROWS_AT_ONCE ? size.height - top : ROWS_AT_ONCE;

        for (int row = 0; row < rows; row++)
            pack_row(packing, float_image_row(floats, top + row), (size_t)size.width, (size_t)row, packed);
        glTexSubImage2D(GL_TEXTURE_2D, 0, x, y + top, size.width, rows, packing.is_grey ? GL_LUMINANCE_ALPHA : GL_RGBA,
                        storage_type(packing.storage), packed);
    }
    free(packed);
}

/* Into the bound texture, as the face or the slice `index`. */
static void upload_tile(Storage storage, const FloatImage *floats, TextureType type, bool is_flipped, int index)
{
    TextureLayout layout = texture_layout(type, floats->size);
    Extent size = layout.tile;
    void *packed = memory_resize(NULL, (size_t)size.width * ROWS_AT_ONCE, sizeof(Texel));
    int left = 0;
    int top = 0;

    texture_layout_place(&layout, index, &left, &top);
    for (int first = 0; first < size.height; first += ROWS_AT_ONCE) {
        int rows = size.height - first < ROWS_AT_ONCE ? size.height - first : ROWS_AT_ONCE;

        for (int row = 0; row < rows; row++) {
            int y = is_flipped ? size.height - 1 - first - row : first + row;

            pack_row((Packing){.storage = storage}, float_image_row(floats, top + y) + left, (size_t)size.width,
                     (size_t)row, packed);
        }
        if (type == TEXTURE_3D || type == TEXTURE_ARRAY)
            glTexSubImage3D(texture_target(type), 0, 0, first, index, size.width, rows, 1, GL_RGBA,
                            storage_type(storage), packed);
        else
            glTexSubImage2D(type == TEXTURE_CUBE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)index : GL_TEXTURE_2D, 0, 0,
                            first, size.width, rows, GL_RGBA, storage_type(storage), packed);
    }
    free(packed);
}

GLuint texture_from_image(const FloatImage *floats, TextureType type, bool is_flipped, Storage storage)
{
    TextureLayout layout = texture_layout(type, floats->size);
    GLuint texture = 0;

    glGenTextures(1, &texture);
    texture_bind_as(texture, 0, type, (TextureSampling){.filter = FILTER_NEAREST});
    texture_allocate(type, layout.tile, layout.count, storage);
    for (int index = 0; index < layout.count; index++)
        upload_tile(storage, floats, type, is_flipped, index);
    return texture;
}

typedef struct {
    const Atlas *atlas;
    Packing packing;
    LevelWriter also;
} AtlasUpload;

static void upload_level(void *context, const FloatImage *level, int across, int down)
{
    const AtlasUpload *job = context;

    upload(job->packing, level, job->atlas->across.first_texel[across], job->atlas->down.first_texel[down]);
    if (job->also.write != NULL)
        job->also.write(job->also.context, level, across, down);
}

GLuint texture_from_atlas(Atlas *atlas, const FloatImage *sheet, Storage storage, bool is_grey, LevelWriter also)
{
    GLuint texture = is_grey ? texture_create_grey(atlas->size) : texture_create(atlas->size, storage);

    atlas_fill(atlas, sheet, (LevelWriter){upload_level, &(AtlasUpload){atlas, {storage, is_grey}, also}});
    return texture;
}
