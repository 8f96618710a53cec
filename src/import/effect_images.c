#include "import/effect_images.h"

#include "base/base64.h"
#include "base/file.h"
#include "base/file_search.h"
#include "base/path.h"
#include "image/edit.h"
#include "image/png.h"
#include "image/read.h"
#include "image/tiff.h"

#include <string.h>
#include <strings.h>

#define ZLIB_CONST
#include <zlib.h>

enum { MOST_MEGABYTES = 160, PNG_COLOR_TYPE_AT = 25, PNG_HAS_COLOR = 2 };

#define REMEDY "supply one with --texture FILE"

const char *const TEXTURE_FOLDERS[] = {"images", "textures", "../images", "../textures", "..", NULL};

static bool is_compressed(const uint8_t *bytes, size_t length)
{
    return length > 2 && ((bytes[0] == 0x1f && bytes[1] == 0x8b) ||
                          ((bytes[0] & 0x0f) == Z_DEFLATED && (bytes[0] * 256 + bytes[1]) % 31 == 0));
}

static bool decompress(const uint8_t *bytes, size_t length, const char *name, Text *out, Error *error)
{
    const int gzip_or_zlib = MAX_WBITS + 32;
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)length};
    uint8_t chunk[1 << 16];
    int status = inflateInit2(&stream, gzip_or_zlib);

    while (status == Z_OK && out->length <= (size_t)MOST_MEGABYTES * MEGABYTE) {
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        status = inflate(&stream, Z_NO_FLUSH);
        text_append_bytes(out, chunk, sizeof chunk - stream.avail_out);
    }
    if (status == Z_OK)
        error_set(error, ERROR_INPUT, "%s: unpacks to more than the limit of %d MB", name, MOST_MEGABYTES);
    else if (status != Z_STREAM_END)
        error_set(error, ERROR_INPUT, "%s: damaged gzip data: %s", name,
                  stream.msg != NULL ? stream.msg : "it ends early");
    inflateEnd(&stream);
    return status == Z_STREAM_END;
}

static bool decode_image(const uint8_t *bytes, size_t length, const char *name, Texture *texture, Error *error)
{
    bool is_png_in_color = png_inspect(bytes, length).is_png && length > PNG_COLOR_TYPE_AT &&
                           (bytes[PNG_COLOR_TYPE_AT] & PNG_HAS_COLOR) != 0;

    texture->loads_as_rgba = is_png_in_color || image_is_tiff(bytes, length) || image_is_webp(bytes, length);
    if (image_is_tiff(bytes, length))
        return image_decode_tiff(bytes, length, name, LIMIT_TEXTURE_SIDE, &texture->image, error);
    if (!image_decode(bytes, length, name, LIMIT_TEXTURE_SIDE, &texture->image, error))
        return false;
    image_make_shallow(&texture->image);
    return true;
}

bool texture_decode(const void *bytes, size_t length, const char *name, Texture *texture, Error *error)
{
    Text unpacked = {0};
    bool ok = is_compressed(bytes, length)
                  ? decompress(bytes, length, name, &unpacked, error) &&
                        decode_image((const uint8_t *)unpacked.data, unpacked.length, name, texture, error)
                  : decode_image(bytes, length, name, texture, error);

    text_free(&unpacked);
    return ok;
}

bool texture_load_file(const Reading *reading, const char *path, Texture *texture, Error *error)
{
    Text bytes = {0};
    bool ok = file_read(path, (size_t)MOST_MEGABYTES * MEGABYTE, &bytes, error) &&
              texture_decode(bytes.data, bytes.length, path, texture, error);

    if (ok)
        ARRAY_PUSH(&reading->import->files, string_copy(path));
    text_free(&bytes);
    return ok;
}

static bool load_embedded(TextureSource source, Texture *texture, Error *error)
{
    Text bytes = {0};
    bool ok = (base64_decode(source.embedded, &bytes) ||
               FAIL_INPUT(error, "%s: damaged: not base64", source.embedded_field)) &&
              texture_decode(bytes.data, bytes.length, source.embedded_field, texture, error);

    text_free(&bytes);
    return ok;
}

/* `emberbake sheet fire.plist -o fire.png` must not make the sheet that effect's texture the next time. */
static bool is_candidate(const char *path)
{
    return file_exists(path) && !file_is_folder(path) && png_inspect_file(path).role == IMAGE_PLAIN;
}

/* How well a file's name matches the one wanted: the same, the same in another case, or the same stem. A JPEG or
 * WebP of the same stem is more likely a preview of the effect than its texture, so that must be named in full. */
static int likeness(const char *found, const char *wanted)
{
    size_t stem = (size_t)(path_extension(found) - found);
    bool is_image =
        path_has_extension(found, ".png") || path_has_extension(found, ".tif") || path_has_extension(found, ".tiff");
    bool same_stem =
        strncasecmp(found, wanted, stem) == 0 && (wanted[stem] == '\0' || wanted + stem == path_extension(wanted));

    return string_equal(found, wanted) ? 3 : strcasecmp(found, wanted) == 0 ? 2 : is_image && same_stem;
}

static const char *find_in_folder(const Reading *reading, const char *folder, const char *name)
{
    StringList names = {0};
    Error no_such_folder;
    const char *best = NULL;
    int best_likeness = 0;

    if (!file_is_folder(folder))
        folder = arena_adopt(&reading->import->arena, file_search(".", folder, &no_such_folder));
    if (folder != NULL)
        folder_list(folder, &names, &no_such_folder);
    for (size_t i = 0; i < names.count; i++) {
        int score = likeness(names.items[i], name);
        const char *path =
            score > best_likeness ? arena_adopt(&reading->import->arena, path_join(folder, names.items[i])) : NULL;

        if (path != NULL && is_candidate(path)) {
            best = path;
            best_likeness = score;
        }
    }
    string_list_free(&names);
    return best;
}

/* Looks beside the effect first, as the engines do. The name is often a path on the author's machine, so ever shorter
 * endings of that path come next, and then TEXTURE_FOLDERS. */
const char *texture_find_file(const Reading *reading, const char *written)
{
    Arena *arena = &reading->import->arena;
    const char *home = arena_adopt(arena, path_folder(reading->path));
    char *path = arena_string(arena, written);

    for (char *slash = strchr(path, '\\'); slash != NULL; slash = strchr(slash, '\\'))
        *slash = '/';

    const char *name = path_name(path);
    const char *found = name[0] != '\0' ? find_in_folder(reading, home, name) : NULL;
    for (const char *tail = path + strspn(path, "/"); found == NULL && tail < name; tail += strspn(tail, "/")) {
        found = find_in_folder(reading, reading_format(reading, "%s/%.*s", home, (int)(name - tail), tail), name);
        tail += strcspn(tail, "/");
    }
    for (size_t i = 0; found == NULL && name[0] != '\0' && TEXTURE_FOLDERS[i] != NULL; i++)
        found = find_in_folder(reading, reading_format(reading, "%s/%s", home, TEXTURE_FOLDERS[i]), name);
    return found;
}

bool texture_load(const Reading *reading, TextureSource source, Texture *texture)
{
    if (reading->options->texture != NULL)
        return texture_load_file(reading, reading->options->texture, texture, reading->error);

    bool has_embedded = source.embedded[strspn(source.embedded, " \t\n")] != '\0';
    const char *path = texture_find_file(reading, source.file_name);
    Error first = {0};

    for (int attempt = 0; attempt < 2; attempt++) {
        bool embedded = source.embedded_first == (attempt == 0);
        Error error;

        if (embedded ? !has_embedded : path == NULL)
            continue;
        if (embedded ? load_embedded(source, texture, &error) : texture_load_file(reading, path, texture, &error)) {
            if (first.kind != ERROR_NONE)
                reading_warn(reading, source.place, "%s; %s is used instead", first.message,
                             embedded ? "the embedded image" : path);
            return true;
        }
        first = first.kind == ERROR_NONE ? error : first;
    }

    if (first.kind != ERROR_NONE)
        return FAIL_AT(reading->error, source.place, "the texture cannot be used: %.*s; " REMEDY, first.cause_length,
                       first.message);
    if (source.file_name[0] == '\0')
        return FAIL_AT(reading->error, source.place, "the effect names no texture and embeds none; " REMEDY);
    return FAIL_AT(reading->error, source.place,
                   "the texture '%.200s' is missing; put it beside the effect, or " REMEDY, source.file_name);
}

const char *texture_register(const Reading *reading, Image image)
{
    Import *import = reading->import;
    size_t index = 0;

    while (index < import->images.count && image_hash(&import->images.items[index]->image) != image_hash(&image))
        index++;
    if (index == import->images.count)
        assets_add_image(&import->arena, &import->images, reading_format(reading, "texture %zu", index + 1), image);
    else
        image_free(&image);
    return reading_format(reading, "\"%s\"", import->images.items[index]->path);
}
