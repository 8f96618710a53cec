/* The scene for a libretro preset: what each pass draws into, and the names by which it reads the others. A .glslp
 * follows RetroArch's `gl` driver (gl2.c and shader_glsl.c), and a .slangp its `vulkan` driver (shader_vulkan.cpp). */
#include "base/directives.h"
#include "base/glsl.h"
#include "base/path.h"
#include "image/read.h"
#include "image/testcard.h"
#include "import/containers/libretro_chain.h"
#include "import/containers/scene_text.h"
#include "scene/limits.h"
#include "scene/rules/rules.h"

#include <string.h>

enum { GLSL_HISTORY = 7, SLANG_HISTORY = 32, LEAST_ORIGINAL_SIDE = 256 };

/* An image that passes read. The `gl` driver keeps each in the top left of a texture whose sides are powers of two. */
typedef struct {
    const char *buffer; /* NULL for a texture's file */
    Extent size, whole;
    Sampling sampling;
    const char *path;
} Surface;

typedef struct {
    SceneText *scene;
    const Chain *chain;
    Surface original;
    Surface *outputs;      /* of each pass. The last has no buffer if it draws on the screen */
    size_t history;        /* how many earlier frames of the original are read */
    bool *has_feedback;    /* for each pass, whether its last frame is read */
    const ChainPass *pass; /* being written */
    Text attributes;       /* of that pass */
} ChainWriter;

#define STRING(...) scene_text_string(writer->scene, __VA_ARGS__)

/* Names. */

static const char *history_name(const ChainWriter *writer, size_t age)
{
    return writer->chain->is_slang ? STRING("OriginalHistory%zu", age)
           : age > 1               ? STRING("Prev%zuTexture", age - 1)
                                   : "PrevTexture";
}

static bool is_mentioned(const ChainWriter *writer, const char *name)
{
    FOR_EACH (const ChainPass, pass, &writer->chain->passes)
        if (code_mentions(pass->code, name))
            return true;
    return false;
}

static bool has_feedback(const ChainWriter *writer, size_t index)
{
    const char *alias = writer->chain->passes.items[index].alias;

    if (!writer->chain->is_slang)
        return (double)index == writer->chain->feedback_pass && is_mentioned(writer, "FeedbackTexture");
    return is_mentioned(writer, STRING("PassFeedback%zu", index)) ||
           (alias != NULL && is_mentioned(writer, STRING("%sFeedback", alias)));
}

/* Sizes. */

static int power_of_two(int side)
{
    int power = 1;

    while (power < side)
        power *= 2;
    return power;
}

/* There is room for what would come of a game's picture that filled its texture, as far as that is sensible. */
static Extent whole_of(const Chain *chain, Extent size, Extent room)
{
    if (chain->is_slang)
        return size;
    return (Extent){power_of_two((int)maths_max(size.width, maths_min(room.width, LIMIT_TEXTURE_SIDE))),
                    power_of_two((int)maths_max(size.height, maths_min(room.height, LIMIT_TEXTURE_SIDE)))};
}

static int scaled_side(const Chain *chain, const ChainPass *pass, int axis, int source, int viewport)
{
    ScaleType type = pass->scale_types[axis];
    float side = (float)pass->scales[axis] * (float)(type == SCALE_SOURCE     ? source
                                                     : type == SCALE_VIEWPORT ? viewport
                                                                              : 1);

    return (int)maths_clamp(chain->is_slang && type != SCALE_ABSOLUTE ? roundf(side) : side, 1, 2 * LIMIT_CANVAS_SIDE);
}

static Extent scaled_size(const Chain *chain, const ChainPass *pass, Extent source, Extent viewport)
{
    return (Extent){scaled_side(chain, pass, 0, source.width, viewport.width),
                    scaled_side(chain, pass, 1, source.height, viewport.height)};
}

static bool find_original(ChainWriter *writer, Error *error)
{
    const Node *value = scene_text_value(writer->scene, ORIGINAL_NAME);
    const char *folder = arena_adopt(&writer->scene->arena, path_folder(writer->scene->container->options.scene_path));
    Image image = {0};

    if (testcard_is_named(value->text))
        image = testcard_make(value->text);
    else if (!image_read(arena_adopt(&writer->scene->arena, path_join(folder, value->text)), &image, error))
        return false;

    Extent size = {image.width, image.height};
    int side = (int)maths_max(maths_max(size.width, size.height), LEAST_ORIGINAL_SIDE);
    writer->original = (Surface){"original0", size, whole_of(writer->chain, size, (Extent){side, side}),
                                 writer->chain->passes.items[0].input, NULL};
    image_free(&image);
    return true;
}

/* A pass's output is read as the next pass says. */
static void find_outputs(ChainWriter *writer)
{
    const Chain *chain = writer->chain;
    Extent viewport = writer->scene->outline->size;
    Extent source = writer->original.size;
    Extent room = writer->original.whole;

    for (size_t i = 0; i < chain->passes.count; i++) {
        const ChainPass *pass = &chain->passes.items[i];
        bool is_last = i + 1 == chain->passes.count;
        Extent size = is_last && !pass->has_scale ? viewport : scaled_size(chain, pass, source, viewport);

        room = is_last && !pass->has_scale ? viewport : scaled_size(chain, pass, room, viewport);
        writer->has_feedback[i] = has_feedback(writer, i);
        writer->outputs[i] = (Surface){STRING("output%zu", i), size, whole_of(chain, size, room),
                                       is_last ? (Sampling){.wrap = "clamp"} : pass[1].input, NULL};
        if (is_last && !pass->has_scale && !writer->has_feedback[i])
            writer->outputs[i] = (Surface){.size = size, .whole = size};
        source = size;
    }
}

static Surface earlier_original(const ChainWriter *writer, size_t age)
{
    Surface surface = writer->original;

    surface.buffer = STRING("original%zu", age);
    return surface;
}

static Surface feedback_of(const ChainWriter *writer, size_t index)
{
    Surface surface = writer->outputs[index];

    surface.buffer = STRING("feedback%zu", index);
    surface.sampling = writer->chain->is_slang ? writer->chain->passes.items[index].input : surface.sampling;
    surface.sampling.has_mipmaps = false;
    return surface;
}

/* Binding the names that a pass has. */

static bool reads(const ChainWriter *writer, const char *name)
{
    return code_mentions(writer->pass->code, name);
}

static void bind_sampler(const ChainWriter *writer, const char *name, Surface surface)
{
    if (reads(writer, name))
        scene_text_bind(writer->scene, name, "{%s: %s, filter: %s, wrap: %s, mipmaps: %s}",
                        surface.buffer != NULL ? "buffer" : "texture",
                        surface.buffer != NULL ? surface.buffer : scene_text_quoted(writer->scene, surface.path),
                        surface.sampling.is_linear ? "linear" : "nearest", surface.sampling.wrap,
                        surface.sampling.has_mipmaps ? "true" : "false");
}

static void bind_size(const ChainWriter *writer, const char *name, Extent size)
{
    if (reads(writer, name))
        scene_text_bind(writer->scene, name, writer->chain->is_slang ? "[%d, %d, %.9g, %.9g]" : "[%d, %d]", size.width,
                        size.height, 1.0 / size.width, 1.0 / size.height);
}

static void bind_slang_image(const ChainWriter *writer, const char *name, const char *number, Surface surface)
{
    bind_sampler(writer, STRING("%s%s", name, number), surface);
    bind_size(writer, STRING("%sSize%s", name, number), surface.size);
}

static void bind_slang_images(const ChainWriter *writer, size_t index)
{
    const Chain *chain = writer->chain;

    bind_slang_image(writer, "Source", "", index > 0 ? writer->outputs[index - 1] : writer->original);
    bind_slang_image(writer, "Original", "", writer->original);
    for (size_t age = 0; age <= SLANG_HISTORY; age++)
        bind_slang_image(writer, "OriginalHistory", STRING("%zu", age), earlier_original(writer, age));
    for (size_t i = 0; i < chain->passes.count; i++) {
        const char *alias = chain->passes.items[i].alias;

        if (i < index)
            bind_slang_image(writer, "PassOutput", STRING("%zu", i), writer->outputs[i]);
        if (i < index && alias != NULL)
            bind_slang_image(writer, alias, "", writer->outputs[i]);
        bind_slang_image(writer, "PassFeedback", STRING("%zu", i), feedback_of(writer, i));
        if (alias != NULL)
            bind_slang_image(writer, STRING("%sFeedback", alias), "", feedback_of(writer, i));
    }
}

static void bind_glsl_image(ChainWriter *writer, const char *prefix, Surface surface)
{
    const char *coordinates = STRING("%sTexCoord", prefix);

    bind_sampler(writer, STRING("%sTexture", prefix), surface);
    bind_size(writer, STRING("%sTextureSize", prefix), surface.whole);
    bind_size(writer, STRING("%sInputSize", prefix), surface.size);
    if (reads(writer, coordinates) && !glsl_mentions(text_string(&writer->attributes), coordinates))
        text_printf(&writer->attributes, "%s: [%.9g * uv.x, %.9g * uv.y], ", coordinates,
                    (double)surface.size.width / surface.whole.width,
                    (double)surface.size.height / surface.whole.height);
}

static void bind_glsl_images(ChainWriter *writer, size_t index)
{
    const Chain *chain = writer->chain;

    bind_glsl_image(writer, "", index > 0 ? writer->outputs[index - 1] : writer->original);
    bind_glsl_image(writer, "ruby", index > 0 ? writer->outputs[index - 1] : writer->original);
    bind_glsl_image(writer, "Orig", writer->original);
    bind_glsl_image(writer, STRING("PassPrev%zu", index + 1), writer->original);
    for (size_t age = 1; age <= GLSL_HISTORY; age++)
        bind_glsl_image(writer, age > 1 ? STRING("Prev%zu", age - 1) : "Prev", earlier_original(writer, age));
    for (size_t i = 0; i < chain->passes.count; i++) {
        const char *alias = chain->passes.items[i].alias;

        if (writer->has_feedback[i])
            bind_glsl_image(writer, "Feedback", feedback_of(writer, i));
        if (i >= index)
            continue;
        bind_glsl_image(writer, STRING("Pass%zu", i + 1), writer->outputs[i]);
        bind_glsl_image(writer, STRING("PassPrev%zu", index - i), writer->outputs[i]);
        if (alias != NULL)
            bind_glsl_image(writer, alias, writer->outputs[i]);
    }
}

static void bind_textures(const ChainWriter *writer)
{
    Place place = writer->scene->place;

    FOR_EACH (const ChainTexture, texture, &writer->chain->textures) {
        const Surface surface = {NULL, texture->size, texture->size, texture->sampling, texture->path};

        if (texture->path == NULL)
            continue;
        writer->scene->place = texture->place;
        bind_slang_image(writer, texture->name, "", surface);
        if (writer->chain->is_slang)
            bind_slang_image(writer, "User", STRING("%td", texture - writer->chain->textures.items), surface);
    }
    writer->scene->place = place;
}

/* The dialect has the names whose values never change. */
static void bind_numbers(const ChainWriter *writer, Surface output)
{
    SceneText *scene = writer->scene;
    bool is_slang = writer->chain->is_slang;

    FOR_EACH (const Control, control, &scene->container->controls)
        if (control->kind != CONTROL_PICTURE && reads(writer, control->name))
            scene_text_bind(scene, control->name, "$%s", control->name);
    scene_text_bind(scene, is_slang ? "MVP" : "MVPMatrix", "[%.9g, 0, 0, 0, 0, %.9g, 0, 0, 0, 0, -1, 0, -1, -1, 0, 1]",
                    2.0 * output.size.width / output.whole.width, 2.0 * output.size.height / output.whole.height);
    if (output.buffer != NULL) {
        bind_size(writer, "OutputSize", output.size);
        bind_size(writer, "FinalViewportSize", scene->outline->size);
    }
    if (writer->pass->frame_count_mod >= 1)
        scene_text_bind(scene, "FrameCount", "(60 * time + 0.5) %% %.0f", floor(writer->pass->frame_count_mod));
}

/* A sampler that nothing sets reads GL's first unit, which holds the pass's input. Many shaders count on that. */
static void bind_other_samplers(const ChainWriter *writer, Surface input)
{
    const CodeFile *file = writer->pass->code.items[0];
    const char *type = "sampler2D";
    bool has_input = string_contains(file->text, "sampler2D Texture;");

    for (const char *at = glsl_find_name(file->text, type, strlen(type)); at != NULL;
         at = glsl_find_name(at + 1, type, strlen(type))) {
        size_t length = 0;
        const char *start = glsl_next_token(at + strlen(type), &length);
        const char *name = STRING("%.*s", (int)length, start);

        if (*glsl_next_token(start + length, &length) != ';' || name[parameter_name_length(name)] != '\0' ||
            scene_text_is_bound(writer->scene, name))
            continue;
        if (has_input && glsl_count_mentions(file->text, name) > 1 && !directive_defines(file->text, name))
            string_list_warn(&writer->scene->warnings, place_in_text(file->path, file->text, start),
                             "the preset has no texture or earlier pass for '%s', so it reads this pass's input", name);
        bind_sampler(writer, name, input);
    }
}

static void add_pass(ChainWriter *writer, size_t index)
{
    SceneText *scene = writer->scene;
    const ChainPass *pass = writer->pass = &writer->chain->passes.items[index];
    Surface output = writer->outputs[index];
    const char *path = scene_text_path(scene, pass->code.items[0]->path);
    Text aliases = {0};

    scene->place = pass->place;
    if (output.buffer != NULL)
        scene_text_add_buffer(scene, output.buffer, output.whole, STRING("format: %s", pass->format));
    scene_text_add_pass(scene, STRING("pass%zu", index), output.buffer != NULL ? output.buffer : PICTURE_NAME);
    scene_text_add_key(scene, "vertex", path);
    scene_text_add_key(scene, "fragment", path);
    bind_numbers(writer, output);
    bind_textures(writer);
    if (writer->chain->is_slang) {
        bind_slang_images(writer, index);
        return;
    }

    text_clear(&writer->attributes);
    bind_glsl_images(writer, index);
    bind_other_samplers(writer, index > 0 ? writer->outputs[index - 1] : writer->original);
    scene_text_add_key(scene, "attributes", STRING("{%s}", text_string(&writer->attributes)));
    FOR_EACH (const ChainPass, other, &writer->chain->passes)
        if (other->alias != NULL && reads(writer, STRING("%s_ALIAS", other->alias)) &&
            !glsl_mentions(text_string(&aliases), STRING("%s_ALIAS", other->alias)))
            text_printf(&aliases, "%s_ALIAS: \"\", ", other->alias);
    if (aliases.length > 0)
        scene_text_add_key(scene, "defines", STRING("{%s}", aliases.data));

    /* Most shaders have a macro for gl_FragColor in the older versions. One that also writes it by name needs those. */
    const char *text = pass->code.items[0]->text;
    if (glsl_preamble_length(text) == 0 && glsl_count_mentions(text, "gl_FragColor") > 1 && reads(writer, "FragColor"))
        scene_text_add_key(scene, "version", "\"120\"");

    /* The screen is the one target whose rows count upwards. */
    if (output.buffer == NULL && reads(writer, "gl_FragCoord"))
        scene_text_add_key(scene, "replace",
                           STRING("{gl_FragCoord: \"vec4(gl_FragCoord.x, %d.0 - gl_FragCoord.y, gl_FragCoord.zw)\"}",
                                  output.size.height));
    text_free(&aliases);
}

/* A preset that reads earlier frames shows its work only on a picture that moves. */
static void add_originals(const ChainWriter *writer)
{
    const Surface *original = &writer->original;
    bool remembers = writer->history > 0;

    for (size_t i = 0; i < writer->chain->passes.count; i++)
        remembers = remembers || writer->has_feedback[i];

    bool moves = remembers && testcard_is_named(scene_text_value(writer->scene, ORIGINAL_NAME)->text);
    for (size_t age = 0; age <= writer->history; age++) {
        const char *buffer = earlier_original(writer, age).buffer;

        if (age > 0 && !is_mentioned(writer, history_name(writer, age)))
            continue;
        scene_text_add_buffer(writer->scene, buffer, original->whole, "format: 8bit");
        scene_text_add_copy(writer->scene,
                            (Copy){"{texture: $" ORIGINAL_NAME ", filter: nearest, wrap: repeat}", buffer,
                                   .target_part = original->size, original->whole,
                                   moves ? STRING("(frame - %zu) / %d", age, original->size.width) : NULL});
    }
}

static void add_endings(const ChainWriter *writer)
{
    const Surface *last = &writer->outputs[writer->chain->passes.count - 1];

    for (size_t i = 0; i < writer->chain->passes.count; i++) {
        if (!writer->has_feedback[i])
            continue;
        scene_text_add_buffer(writer->scene, feedback_of(writer, i).buffer, writer->outputs[i].whole,
                              STRING("format: %s, keep: true", writer->chain->passes.items[i].format));
        scene_text_add_copy(writer->scene, (Copy){STRING("{buffer: %s, filter: nearest}", writer->outputs[i].buffer),
                                                  .target = feedback_of(writer, i).buffer});
    }
    if (last->buffer != NULL)
        scene_text_add_copy(writer->scene, (Copy){STRING("{buffer: %s, filter: nearest}", last->buffer), PICTURE_NAME,
                                                  last->size, last->whole, .alpha = "opaque"});
}

static bool libretro_write(SceneText *scene, const void *content, Error *error)
{
    const Chain *chain = content;
    ChainWriter writer = {scene, chain, .outputs = arena_allocate(&scene->arena, chain->passes.count, sizeof(Surface)),
                          .has_feedback = arena_allocate(&scene->arena, chain->passes.count, sizeof(bool))};

    if (!find_original(&writer, error))
        return false;
    find_outputs(&writer);
    for (size_t age = 1; age <= (chain->is_slang ? SLANG_HISTORY : GLSL_HISTORY); age++)
        writer.history = is_mentioned(&writer, history_name(&writer, age)) ? age : writer.history;
    add_originals(&writer);
    for (size_t i = 0; i < chain->passes.count; i++)
        add_pass(&writer, i);
    add_endings(&writer);
    text_free(&writer.attributes);
    return true;
}

static bool libretro_read(Container *container, const char *text, Error *error)
{
    Chain *chain = arena_allocate(&container->arena, 1, sizeof *chain);

    chain->is_slang = container->format == &SLANGP_FORMAT;
    container->content = chain;
    return chain_read(chain, container, text, error);
}

/* One shader alone holds both stages, and has RetroArch's names. */
static bool glslp_recognizes(const char *path, const char *text)
{
    return path_has_extension(path, ".glslp") ||
           (path_has_extension(path, ".glsl") && glsl_mentions(text, "VertexCoord") && glsl_mentions(text, "VERTEX") &&
            glsl_mentions(text, "FRAGMENT"));
}

/* The Slang language has the same extension, but no #version. */
static bool slangp_recognizes(const char *path, const char *text)
{
    return path_has_extension(path, ".slangp") ||
           (path_has_extension(path, ".slang") && glsl_preamble_length(text) > 0);
}

const ContainerFormat GLSLP_FORMAT = {"libretro",       "libretro",    FRAME_SCREEN,
                                      glslp_recognizes, libretro_read, libretro_write};
const ContainerFormat SLANGP_FORMAT = {"libretro",        "slang",       FRAME_SCREEN,
                                       slangp_recognizes, libretro_read, libretro_write};
