/* Shadertoy's JSON: what its Export button saves, and what its API answers. The two name some keys differently. The
 * site's source is not public, so this goes by such files. */
#include "base/path.h"
#include "document/expect.h"
#include "import/containers/shadertoy_passes.h"
#include "scene/rules/rules.h"

#include <string.h>

typedef struct {
    Container *container;
    ARRAY(ToyPass *) passes;
    ARRAY(const Node *) sources; /* of each of those */
    Error *error;
} ExportReader;

static bool shadertoy_recognizes(const char *path, const char *text)
{
    return path_has_extension(path, ".json") && string_contains(text, "\"renderpass\"") &&
           !string_contains(text, "\"emitters\"");
}

/* The text of whichever key it has, or "". */
static const char *text_of(const Node *map, const char *key, const char *other_key)
{
    const Node *node = node_get(map, key) != NULL ? node_get(map, key) : node_get(map, other_key);

    return node != NULL ? node->text : "";
}

/* A file may hold one shader, an answer of the API, or a list of either. */
static const Node *find_passes(Container *container, const Node *node)
{
    if (node_get(node, "shaders") != NULL)
        node = node_get(node, "shaders");
    if (node->kind == NODE_LIST && node->count > 1)
        string_list_warn(&container->warnings, node->first->next->place,
                         "only the first of the file's %zu shaders is drawn; export each to a file of its own",
                         node->count);
    if (node->kind == NODE_LIST)
        node = node->first;
    return node_get(node_get(node, "Shader") != NULL ? node_get(node, "Shader") : node, "renderpass");
}

/* Channels. */

static const ToyPass *find_buffer(const ExportReader *reader, const Node *input)
{
    const char *file = path_name(text_of(input, "filepath", "src"));
    char name[] = "buffer_a";

    for (size_t i = 0; i < reader->passes.count; i++) {
        const Node *outputs = node_get(reader->sources.items[i], "outputs");

        if (outputs != NULL && node_get(input, "id") != NULL && !string_equal(reader->passes.items[i]->name, "image") &&
            string_equal(text_of(outputs->first, "id", "id"), text_of(input, "id", "id")))
            return reader->passes.items[i];
    }
    if (!string_starts_with(file, "buffer0"))
        return NULL;
    name[strlen(name) - 1] = (char)('a' + file[strlen("buffer0")] - '0');
    for (size_t i = 0; i < reader->passes.count; i++)
        if (string_equal(reader->passes.items[i]->name, name))
            return reader->passes.items[i];
    return NULL;
}

/* An export leaves out the site's pictures. Those that are PNG files are nearly all noise. */
static void find_texture(Container *container, const char *file, size_t number, Channel *channel)
{
    for (const char *const *name = KEYS(file + strspn(file, "/"), path_name(file)); *name != NULL; name++) {
        const char *path = arena_adopt(&container->arena, path_join(container->folder, *name));

        if (container_take_file(container, path)) {
            channel->texture = arena_adopt(&container->arena, container_scene_path(container, path));
            return;
        }
    }
    channel_use_stand_in(
        container, channel, number,
        path_has_extension(file, ".png") ? "teststatic"
        : number % 2 == 0                ? "testcard2"
                                         : "testcard",
        container_string(container, "the site's picture %.80s unless it is saved beside this file", path_name(file)));
}

static void read_sampler(Container *container, const Node *sampler, Channel *channel)
{
    channel->is_nearest = string_equal(text_of(sampler, "filter", "filter"), "nearest");
    channel->has_mipmaps = string_equal(text_of(sampler, "filter", "filter"), "mipmap");
    channel->wrap = string_equal(text_of(sampler, "wrap", "wrap"), "repeat") ? "repeat" : NULL;
    channel->is_flipped = string_equal(text_of(sampler, "vflip", "vflip"), "false");
    if (string_equal(text_of(sampler, "srgb", "srgb"), "true"))
        string_list_warn(&container->warnings, node_place_of(sampler, "srgb"),
                         "emberbake reads a picture as it is stored, so \"srgb\" has no effect");
}

static bool read_channel(const ExportReader *reader, const Node *input, ToyPass *pass)
{
    Container *container = reader->container;
    const char *type = text_of(input, "type", "ctype");
    const char *digit = text_of(input, "channel", "channel");
    size_t number = (size_t)(digit[0] - '0');

    if (number >= SHADERTOY_CHANNELS || digit[1] != '\0')
        return FAIL_AT(reader->error, node_place_of(input, "channel"),
                       "an input needs a \"channel\" from 0 to 3; set it");

    Channel *channel = &pass->channels[number];
    *channel = (Channel){input->place, .type = string_equal(type, "cubemap")  ? "cube"
                                               : string_equal(type, "volume") ? "3d"
                                                                              : NULL};
    read_sampler(container, node_get(input, "sampler"), channel);
    channel->is_flipped &= channel->type == NULL;
    if (string_equal(type, "buffer"))
        channel->pass = find_buffer(reader, input); /* one that has been deleted is black */
    else if (string_equal(type, "texture"))
        find_texture(container, text_of(input, "filepath", "src"), number, channel);
    else if (channel->type != NULL)
        channel_use_stand_in(container, channel, number, type[0] == 'c' ? "testcube" : "testvolume",
                             type[0] == 'c' ? "the site's cube maps" : "the site's volumes");
    else if (word_is_among(type, KEYS("music", "musicstream", "mic")))
        channel_use_stand_in(container, channel, number, "testnoise", "sound");
    else if (word_is_among(type, KEYS("video", "webcam")))
        channel_use_stand_in(container, channel, number, "testcard2", "video");
    else if (type[0] == '\0') /* the site leaves that of an input which it has since removed */
        channel_use_stand_in(container, channel, number, "testcard2", "an input of no type");
    else if (string_equal(type, "keyboard"))
        string_list_warn(&container->warnings, input->place,
                         "emberbake cannot feed the keyboard, so no key is ever down");
    else
        return FAIL_AT(reader->error, input->place,
                       "'%.40s' is no type of input; write texture, buffer, cubemap, volume, keyboard, music, "
                       "musicstream, mic, video or webcam",
                       type);
    return true;
}

/* Passes. */

/* What messages call a tab's code. */
static const char *name_code(Container *container, const Node *source, const char *otherwise)
{
    const char *name = text_of(source, "name", "name");

    return container_string(container, "%s (%.40s)", container->options.path, name[0] != '\0' ? name : otherwise);
}

static bool add_pass(ExportReader *reader, const Node *source, const char *name)
{
    Container *container = reader->container;
    ToyPass *pass = arena_allocate(&container->arena, 1, sizeof *pass);

    for (size_t i = 0; i < reader->passes.count; i++)
        if (string_equal(reader->passes.items[i]->name, name))
            return FAIL_AT(reader->error, source->place, "this is a second pass for %s; remove one", name);
    *pass = (ToyPass){arena_string(&container->arena, name), node_place_of(source, "code"),
                      .code = text_of(source, "code", "code"), name_code(container, source, name),
                      .channel_count = SHADERTOY_CHANNELS};
    ARRAY_PUSH(&reader->passes, pass);
    ARRAY_PUSH(&reader->sources, source);
    return true;
}

/* "Buffer A" or, in older files, "Buf A". Failing that, the next letter. */
static char letter_of(const ExportReader *reader, const Node *source)
{
    const char *name = text_of(source, "name", "name");
    size_t length = strlen(name);

    return (char)(length > 2 && name[length - 2] == ' ' && strchr("ABCD", name[length - 1]) != NULL
                      ? name[length - 1] - 'A' + 'a'
                      : (int)('a' + reader->passes.count));
}

/* The buffers run from A to D, wherever they stand in the file, and then the image. */
static bool list_passes(ExportReader *reader, const Node *sources)
{
    for (const char *const *kind = KEYS("a", "b", "c", "d", "image"); *kind != NULL; kind++) {
        for (const Node *source = sources->first; source != NULL; source = source->next) {
            const char *type = text_of(source, "type", "type");
            bool is_buffer = string_equal(type, "buffer") && letter_of(reader, source) == **kind;
            bool is_listed = false;

            for (size_t i = 0; i < reader->sources.count; i++)
                is_listed = is_listed || reader->sources.items[i] == source;
            if (!is_listed && (is_buffer || (string_equal(type, "image") && string_equal(*kind, type))) &&
                !add_pass(reader, source, is_buffer ? container_string(reader->container, "buffer_%s", *kind) : type))
                return false;
        }
    }
    return (reader->passes.count > 0 && string_equal(reader->passes.items[reader->passes.count - 1]->name, "image")) ||
           FAIL_AT(reader->error, sources->place, "no pass has the type \"image\", so there is no picture; add one");
}

static bool read_other_pass(const ExportReader *reader, const Node *source)
{
    Container *container = reader->container;
    const char *type = text_of(source, "type", "type");

    if (node_get(source, "code") == NULL || node_get(source, "code")->kind != NODE_SCALAR)
        return FAIL_AT(reader->error, node_place_of(source, "code"), "a pass needs its \"code\", as a string; add it");
    for (size_t i = 0; string_equal(type, "common") && i < reader->passes.count; i++) {
        reader->passes.items[i]->prelude = text_of(source, "code", "code");
        reader->passes.items[i]->prelude_name = name_code(container, source, type);
        reader->passes.items[i]->prelude_place = node_place_of(source, "code");
    }
    text_printf(&container->inline_code, "%s\n", text_of(source, "code", "code"));
    if (string_equal(type, "sound") || string_equal(type, "cubemap"))
        string_list_warn(&container->warnings, source->place,
                         "emberbake cannot run a %s pass, so its code is not tested", type);
    return word_is_among(type, KEYS("image", "buffer", "common", "sound", "cubemap")) ||
           FAIL_AT(reader->error, node_place_of(source, "type"),
                   "'%.40s' is no type of pass; write image, buffer, common, sound or cubemap", type);
}

static bool read_export(ExportReader *reader, const Node *root)
{
    const Node *sources = find_passes(reader->container, root);

    if (sources == NULL || sources->kind != NODE_LIST || sources->count > 8)
        return FAIL_AT(reader->error, sources != NULL ? sources->place : root->place,
                       "a Shadertoy export has a list of up to 8 passes under \"renderpass\"; export it again");
    if (!list_passes(reader, sources))
        return false;
    for (const Node *source = sources->first; source != NULL; source = source->next)
        if (!read_other_pass(reader, source))
            return false;
    for (size_t i = 0; i < reader->passes.count; i++) {
        const Node *inputs = node_get(reader->sources.items[i], "inputs");

        for (const Node *input = inputs != NULL ? inputs->first : NULL; input != NULL; input = input->next)
            if (!read_channel(reader, input, reader->passes.items[i]))
                return false;
    }
    return true;
}

static bool shadertoy_read(Container *container, const char *text, Error *error)
{
    ExportReader reader = {container, .error = error};
    ToyPasses *passes = arena_allocate(&container->arena, 1, sizeof *passes);
    const Node *root = node_parse_foreign(&container->arena, text, container->options.path, error);
    bool ok = root != NULL && read_export(&reader, root);

    *passes = (ToyPasses){arena_adopt(&container->arena, reader.passes.items), reader.passes.count};
    container->content = passes;
    container->pass_count = passes->count;
    free(reader.sources.items);
    return ok;
}

const ContainerFormat SHADERTOY_FORMAT = {"Shadertoy",          "shadertoy",    FRAME_WIDE,
                                          shadertoy_recognizes, shadertoy_read, toy_passes_write};
