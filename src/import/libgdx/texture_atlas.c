/* An atlas is a list of pages with blank lines between them. A page is its image's name and then its regions. A line
 * with a colon is a field of the page or region above it; any other is a name. */
#include "import/libgdx/texture_atlas.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/path.h"
#include "image/edit.h"
#include "import/effect_images.h"

#include <string.h>

typedef struct {
    const char *page, *name;
    Place place;
    double bounds[4];  /* x, y, width and height, the last two as they are when it is upright */
    double offsets[4]; /* the same within the image before its empty margins were cut off; zero if not given */
    double index;      /* the number that the packer took off the end of its name; or -1 */
    bool is_turned;    /* a quarter turn counter-clockwise on the page */
} AtlasRegion;

bool gdx_atlas_has_extension(const char *path)
{
    return path_has_extension(path, ".atlas") || path_has_extension(path, ".pack");
}

static bool read_numbers(const Reading *reading, Place place, const char *key, const char *text, double *values,
                         size_t count)
{
    bool ok = true;

    for (size_t i = 0; ok && i < count; i++) {
        size_t length = strcspn(text, ",");

        ok = reading_number(reading, place, key, reading_format(reading, "%.*s", (int)length, text), &values[i]);
        text += length + (text[length] == ',');
    }
    return ok;
}

static bool read_field(const Reading *reading, Place place, const char *line, AtlasRegion *region)
{
    const struct {
        const char *key;
        double *values;
        size_t count;
    } fields[] = {
        {"bounds", region->bounds, 4},   {"xy", region->bounds, 2},        {"size", region->bounds + 2, 2},
        {"offsets", region->offsets, 4}, {"orig", region->offsets + 2, 2}, {"index", &region->index, 1},
    };
    const char *value = strchr(line, ':') + 1;
    const char *key = arena_adopt(&reading->import->arena, string_trimmed(line, (size_t)(value - 1 - line)));

    value += strspn(value, " \t");
    if (string_equal(key, "rotate"))
        region->is_turned = string_equal(value, "true") || string_equal(value, "90");
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (string_equal(key, fields[i].key))
            return read_numbers(reading, place, key, value, fields[i].values, fields[i].count);
    return true;
}

/* The engine takes the first region of exactly that name. Failing that, one in a folder or with an index will do. */
static int likeness(const AtlasRegion *region, const char *stem)
{
    const char *name = path_name(region->name);
    double index = 0;

    if (string_equal(region->name, stem))
        return 2;
    if (!string_starts_with(stem, name))
        return 0;

    const char *rest = stem + strlen(name);
    return rest[0] == '\0' || (rest[0] == '_' && string_to_number(rest + 1, &index) && index == region->index);
}

/* Leaves `best` without a name if no region matches the stem. Only the fields of those that might are read. */
static bool find_region(const Reading *reading, const char *path, const char *text, const char *stem, AtlasRegion *best)
{
    Arena *arena = &reading->import->arena;
    AtlasRegion region = {0};
    int best_likeness = 0;
    bool ok = true;

    for (Place place = {path, 1, 1}; ok; text = string_next_line(text), place.line++) {
        char *line = string_trimmed(text, strcspn(text, "\n"));

        if (strchr(line, ':') != NULL) {
            ok = region.name == NULL || read_field(reading, place, line, &region);
        } else {
            if (region.name != NULL && likeness(&region, stem) > best_likeness) {
                best_likeness = likeness(&region, stem);
                *best = region;
            }
            if (line[0] == '\0' || region.page == NULL)
                region = (AtlasRegion){.page = line[0] != '\0' ? arena_string(arena, line) : NULL};
            else
                region = (AtlasRegion){region.page,
                                       string_starts_with(stem, path_name(line)) ? arena_string(arena, line) : NULL,
                                       place, .index = -1};
        }
        free(line);
        if (*text == '\0')
            break;
    }
    return ok;
}

static Image turned_clockwise(const Image *image)
{
    Image turned = image_make(image->height, image->width);

    for (size_t y = 0; y < (size_t)turned.height; y++)
        for (size_t x = 0; x < (size_t)turned.width; x++)
            memcpy(turned.pixels + y * image_row_bytes(&turned) + x * IMAGE_CHANNELS,
                   image->pixels + ((size_t)image->height - 1 - x) * image_row_bytes(image) + y * IMAGE_CHANNELS,
                   IMAGE_CHANNELS);
    return turned;
}

static void replace(Image *image, Image other)
{
    image_free(image);
    *image = other;
}

/* A particle knows nothing of margins that were cut off, so the engine stretches what is left over the whole sprite. */
static bool cut_out(const Reading *reading, const AtlasRegion *region, const Image *page, Image *image)
{
    const double *bounds = region->bounds;
    Rectangle area = {(int)bounds[0], (int)bounds[1], (int)bounds[2 + region->is_turned],
                      (int)bounds[3 - region->is_turned]};
    Extent whole = {(int)region->offsets[2], (int)region->offsets[3]};

    if (area.x < 0 || area.y < 0 || area.width < 1 || area.height < 1 || area.x + area.width > page->width ||
        area.y + area.height > page->height || whole.width > LIMIT_TEXTURE_SIDE || whole.height > LIMIT_TEXTURE_SIDE)
        return FAIL_AT(reading->error, region->place,
                       "the region '%.200s' does not fit its page of %d x %d pixels; pack the atlas again",
                       region->name, page->width, page->height);

    *image = image_crop(page, area);
    if (region->is_turned)
        replace(image, turned_clockwise(image));
    if (whole.width > 0 && whole.height > 0 && (whole.width != image->width || whole.height != image->height))
        replace(image, image_scale(image, whole.width, whole.height));
    return true;
}

static bool load_region(const Reading *reading, const char *atlas, const AtlasRegion *region, Image *image)
{
    Arena *arena = &reading->import->arena;
    const char *path = arena_adopt(arena, path_join(arena_adopt(arena, path_folder(atlas)), region->page));
    Texture page;
    Error error;

    if (!texture_load_file(reading, path, &page, &error))
        return FAIL_AT(reading->error, region->place, "the page of the region '%.200s' cannot be used: %s",
                       region->name, error.message);

    bool ok = cut_out(reading, region, &page.image, image);
    image_free(&page.image);
    ARRAY_PUSH(&reading->import->files, string_copy(atlas));
    return ok;
}

/* A file that only has an atlas's extension is passed over, unless the user named it. */
static AtlasSearch search_atlas(const Reading *reading, const char *path, const char *stem, Image *image)
{
    Text text = {0};
    AtlasRegion region = {0};
    AtlasSearch result = ATLAS_LACKS_IT;

    if (!text_file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, reading->error))
        result = reading->options->texture != NULL ? ATLAS_FAILED : ATLAS_LACKS_IT;
    else if (!find_region(reading, path, text_string(&text), stem, &region))
        result = ATLAS_FAILED;
    else if (region.name != NULL)
        result = load_region(reading, path, &region, image) ? ATLAS_HAS_IT : ATLAS_FAILED;
    text_free(&text);
    return result;
}

static void list_atlases(const char *folder, StringList *paths)
{
    StringList names = {0};
    Error no_such_folder;

    folder_list(folder, &names, &no_such_folder);
    for (size_t i = 0; i < names.count; i++)
        if (gdx_atlas_has_extension(names.items[i]))
            ARRAY_PUSH(paths, path_join(folder, names.items[i]));
    string_list_free(&names);
}

/* The atlas that shares the effect's name comes first, then the others beside it, then those in the usual folders. */
static StringList nearby_atlases(const Reading *reading)
{
    Arena *arena = &reading->import->arena;
    const char *home = arena_adopt(arena, path_folder(reading->path));
    const char *stem = arena_adopt(arena, path_stem(reading->path));
    const char *namesake = reading_format(reading, "%s.atlas", stem);
    StringList paths = {0};

    ARRAY_PUSH(&paths, path_join(home, namesake));
    list_atlases(home, &paths);
    for (size_t i = 0; TEXTURE_FOLDERS[i] != NULL; i++)
        list_atlases(arena_adopt(arena, path_join(home, TEXTURE_FOLDERS[i])), &paths);
    return paths;
}

AtlasSearch gdx_atlas_find_image(const Reading *reading, const char *written, Image *image)
{
    Arena *arena = &reading->import->arena;
    const char *backslash = strrchr(written, '\\');
    const char *stem = arena_adopt(arena, path_stem(backslash != NULL ? backslash + 1 : written));

    if (reading->options->texture != NULL)
        return search_atlas(reading, reading->options->texture, stem, image);

    StringList paths = nearby_atlases(reading);
    AtlasSearch result = ATLAS_LACKS_IT;
    for (size_t i = 0; result == ATLAS_LACKS_IT && i < paths.count; i++)
        result = search_atlas(reading, arena_string(arena, paths.items[i]), stem, image);
    string_list_free(&paths);
    return result;
}
