#include "scene/fields/assets.h"

#include "base/file.h"
#include "base/file_search.h"
#include "base/path.h"
#include "image/read.h"
#include "image/testcard.h"

#include <string.h>

const Image *assets_add_image(Arena *arena, NamedImages *images, const char *path, Image image)
{
    NamedImage *named = arena_allocate(arena, 1, sizeof *named);

    *named = (NamedImage){arena_string(arena, path), image};
    arena_adopt(arena, image.pixels);
    ARRAY_PUSH(images, named);
    return &named->image;
}

const char *assets_find_file(const FieldReader *reader, const Node *node)
{
    const Assets *assets = reader->assets;
    const char *path = arena_adopt(reader->arena, path_join(assets->folder, node->text));

    if (!file_exists(path)) {
        const char *found = arena_adopt(reader->arena, file_search(assets->folder, node->text, reader->error));

        if (reader->error->kind != ERROR_NONE) {
            error_locate(reader->error, node->place);
            return NULL;
        }
        if (found != NULL)
            string_list_warn(assets->warnings, node->place,
                             "no file has exactly this path, so %s is used; write it with forward slashes and in its "
                             "own letter case, from the scene's folder",
                             found);
        path = found != NULL ? found : path;
    }
    ARRAY_PUSH(assets->inputs, string_copy(path));
    return path;
}

static bool read_grey_alpha(const char *path, Extent size, Image *image, Error *error)
{
    size_t expected = 2 * (size_t)size.width * (size_t)size.height;
    Text bytes = {0};
    bool ok = file_read(path, 2 * (size_t)LIMIT_TEXTURE_SIDE * LIMIT_TEXTURE_SIDE, &bytes, error);

    if (ok && bytes.length != expected)
        ok = FAIL_INPUT(error, "%s: holds %zu bytes, but %d x %d pixels of grey and alpha are %zu; correct 'raw_size'",
                        path, bytes.length, size.width, size.height, expected);
    if (ok) {
        *image = image_make(size.width, size.height);
        for (size_t i = 0; i < image_pixel_count(image); i++) {
            memset(&image->pixels[IMAGE_CHANNELS * i], bytes.data[2 * i], 3);
            image->pixels[IMAGE_CHANNELS * i + 3] = (uint8_t)bytes.data[2 * i + 1];
        }
    }
    text_free(&bytes);
    return ok;
}

const Image *assets_read_image(const FieldReader *reader, const Node *node, Extent raw)
{
    Assets *assets = reader->assets;
    const char *key =
        raw.width == 0 ? node->text : arena_adopt(reader->arena, string_printf("%s\n%d", node->text, raw.width));

    for (size_t i = 0; i < assets->images.count; i++)
        if (string_equal(assets->images.items[i]->path, key))
            return &assets->images.items[i]->image;

    if (testcard_is_named(key) && !file_exists(arena_adopt(reader->arena, path_join(assets->folder, key))))
        return assets_add_image(reader->arena, &assets->images, key,
                                assets->skips_cards ? image_make(1, 1) : testcard_make(key));

    const char *path = assets_find_file(reader, node);
    Image image = {0};
    if (path == NULL)
        return NULL;
    if (raw.width == 0 ? image_read(path, &image, reader->error) : read_grey_alpha(path, raw, &image, reader->error))
        return assets_add_image(reader->arena, &assets->images, key, image);
    error_locate(reader->error, node->place);
    return NULL;
}

bool assets_check_texture(const FieldReader *reader, const Image *image, Place place)
{
    return (image->width <= LIMIT_TEXTURE_SIDE && image->height <= LIMIT_TEXTURE_SIDE) ||
           FAIL_AT(reader->error, place, "the texture is %d x %d, past the limit of %d a side; scale it down",
                   image->width, image->height, LIMIT_TEXTURE_SIDE);
}

static bool read_image(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    ImageFile *file = value;

    if (node->kind != NODE_SCALAR || node->text[0] == '\0')
        return field_fail_expected(reader, field, node, "the path of a " IMAGE_KINDS " file");
    file->path = node->text;

    if ((field->flags & FIELD_UNREAD) != 0)
        return true;
    file->image = assets_read_image(reader, node, (Extent){0});
    return file->image != NULL;
}

static void write_image(const FieldWriter *writer, const Field *field, const void *value)
{
    const ImageFile *file = value;

    (void)field;
    field_write_file(writer, file->path, writer->files == FILES_BY_CONTENT ? image_hash(file->image) : 0);
}

const FieldType TYPE_IMAGE = {"image",
                              "the path of a " IMAGE_KINDS
                              " file, from the scene file's folder; or a [test card](shaders.md#test-cards)",
                              "{\"type\": \"string\"}",
                              sizeof(ImageFile),
                              read_image,
                              write_image};
