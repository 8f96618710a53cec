#include "import/libgdx/libgdx_sprite.h"

#include "image/edit.h"
#include "import/libgdx/libgdx_value.h"
#include "import/libgdx/texture_atlas.h"
#include "import/textures.h"

/* A file of that name comes before a region of an atlas. */
static bool load_image(const Reading *reading, Place place, const char *name, Image *image)
{
    const char *given = reading->options->texture;
    Texture texture;

    if (given != NULL ? gdx_atlas_has_extension(given) : texture_find_file(reading, name) == NULL) {
        AtlasSearch search = gdx_atlas_find_image(reading, name, image);

        if (search != ATLAS_LACKS_IT)
            return search == ATLAS_HAS_IT;
        if (given != NULL)
            return FAIL_AT(reading->error, place,
                           "the atlas %s has no region for '%.200s'; pack it again with that image", given, name);
    }
    if (!texture_load(reading, (TextureSource){place, name, "", "", false}, &texture))
        return false;
    *image = texture.image;
    return true;
}

static bool load_images(const Reading *reading, const GdxEmitter *gdx, Image *images, size_t count)
{
    size_t texels = 0;

    for (size_t loaded = 0; loaded < count; loaded++) {
        Place place = {reading->path, gdx->images_place.line + (int)loaded, 1};
        bool has_room = texels < 4 * (size_t)LIMIT_TEXTURE_SIDE * LIMIT_TEXTURE_SIDE ||
                        FAIL_AT(reading->error, place, "the emitter's images are too large together; scale them down");

        if (!has_room || !load_image(reading, place, gdx->images.items[loaded], &images[loaded])) {
            while (loaded > 0)
                image_free(&images[--loaded]);
            return false;
        }
        texels += image_pixel_count(&images[loaded]);
    }
    return true;
}

/* An animation keeps its first image's scale, so its images keep their sizes beside one another. An image picked at
 * random is scaled to the width, and with a Y Scale to the height too. */
static Vec3 size_in_cell(const GdxEmitter *gdx, const Image *image, Vec3 largest)
{
    if (string_equal(gdx->sprite_mode, "animated"))
        return (Vec3){image->width, image->height, 0};
    return (Vec3){largest.x, gdx->y_scale.active ? largest.y : image->height * largest.x / image->width, 0};
}

/* The images as the cells of one flipbook, each in the middle of its own. Frees them. */
static Image stitch(const GdxEmitter *gdx, Image *images, size_t count, Extent grid, GdxCell *shape)
{
    Vec3 largest = {1, 1, 0};
    Vec3 whole = {1, 1, 0};

    for (size_t i = 0; i < count; i++)
        largest = (Vec3){maths_max(largest.x, images[i].width), maths_max(largest.y, images[i].height), 0};
    for (size_t i = 0; i < count; i++)
        whole = (Vec3){largest.x, maths_max(whole.y, size_in_cell(gdx, &images[i], largest).y), 0};

    Vec3 first = size_in_cell(gdx, &images[0], largest);
    *shape = (GdxCell){whole.y / whole.x, whole.x / first.x, whole.y / first.y};

    double shrink = maths_min(LIMIT_TEXTURE_SIDE / maths_max(whole.x * grid.width, whole.y * grid.height), 1);
    Extent cell = {(int)maths_max(whole.x * shrink, 1), (int)maths_max(whole.y * shrink, 1)};
    Image sheet = image_make(cell.width * grid.width, cell.height * grid.height);
    for (int i = 0; i < (int)count; i++) {
        Vec3 size = vec3_scale(size_in_cell(gdx, &images[i], largest), shrink);
        Image scaled = image_scale(&images[i], (int)maths_clamp(maths_round(size.x), 1, cell.width),
                                   (int)maths_clamp(maths_round(size.y), 1, cell.height));

        image_paste(&sheet, &scaled, i % grid.width * cell.width + (cell.width - scaled.width) / 2,
                    i / grid.width * cell.height + (cell.height - scaled.height) / 2, 0);
        image_free(&scaled);
        image_free(&images[i]);
    }
    return sheet;
}

bool libgdx_write_sprite(const Reading *reading, const GdxEmitter *gdx, GdxCell *cell)
{
    const char *given = reading->options->texture;
    bool is_single = string_equal(gdx->sprite_mode, "single") || (given != NULL && !gdx_atlas_has_extension(given));
    size_t count = is_single ? 1 : gdx->images.count;
    Image *images = arena_allocate(&reading->import->arena, count, sizeof *images);
    int columns = (int)ceil(sqrt((double)count));
    Extent grid = {columns, ((int)count + columns - 1) / columns};
    bool mirrors = gdx_extremes(&gdx->x_scale).min < 0 || gdx_extremes(&gdx->y_scale).min < 0;

    if (!load_images(reading, gdx, images, count))
        return false;

    reading_key(reading, "sprite", "{texture: %s, premultiply: %s, mirror: %s%s}",
                texture_register(reading, stitch(gdx, images, count, grid, cell)),
                gdx->premultiplied ? "false" : "true", mirrors ? "by_size" : "none",
                count == 1
                    ? ""
                    : reading_format(reading, ", flipbook: {grid: [%d, %d], count: %zu, by: %s}", grid.width,
                                     grid.height, count, string_equal(gdx->sprite_mode, "random") ? "random" : "life"));
    reading_key(reading, "blend", "%s", gdx->additive ? "additive" : "alpha");
    return true;
}
