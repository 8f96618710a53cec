/* This follows RetroArch's video_shader_parse.c, and the specification of slang. */
#include "import/containers/libretro_chain.h"

#include "base/path.h"
#include "image/read.h"
#include "import/containers/libretro_preset.h"
#include "scene/fields/assets.h"
#include "scene/rules/rules.h"

#include <string.h>

enum { MOST_TEXTURES = 64 };

typedef struct {
    Chain *chain;
    Container *container;
    Preset preset;
    Error *error;
} ChainReader;

bool path_is_preset(const char *path)
{
    return path_has_any_extension(path, KEYS(".glslp", ".slangp"));
}

/* Pragmas. RetroArch looks for them line by line, so they count inside a comment or an #if too. */

/* What follows `#pragma WORD`, or NULL. */
static const char *after_pragma(const char *line, const char *word)
{
    if (!string_starts_with(line, "#pragma ") || !string_starts_with(line + strlen("#pragma "), word))
        return NULL;
    line += strlen("#pragma ") + strlen(word);
    return *line == ' ' || *line == '\t' ? line + strspn(line, " \t") : NULL;
}

static const char *first_word(const ChainReader *reader, const char *text)
{
    return container_string(reader->container, "%.*s", (int)strcspn(text, " \t\n\""), text);
}

static bool is_read_by_a_pass(const Chain *chain, const char *name)
{
    FOR_EACH (const ChainPass, pass, &chain->passes)
        if (code_mentions(pass->code, name))
            return true;
    return false;
}

/* `NAME "Title" VALUE LEAST MOST STEP`, of which the step may be left out. Many are only headings in RetroArch's menu,
 * which no code reads. */
static bool read_parameter(const ChainReader *reader, const char *words, Place place)
{
    Container *container = reader->container;
    const char *name = first_word(reader, words);
    const char *line = container_string(container, "%.*s", (int)strcspn(words, "\n"), words);
    const char *title = strchr(line, '"');
    const char *at = title != NULL ? strchr(title + 1, '"') : NULL;
    const Setting *setting = preset_find(&reader->preset.latest, "%s", name);
    double numbers[4] = {0};
    size_t count = 0;

    if (!is_read_by_a_pass(reader->chain, name) || container_find_control(container, name) != NULL)
        return true;
    for (char *end = NULL; at != NULL && count < COUNT_OF(numbers); at = end) {
        numbers[count] = strtod(at + (count == 0), &end);
        if (end == at + (count == 0) || !(fabs(numbers[count]) <= LIMIT_MAGNITUDE))
            break;
        count++;
    }
    if (count < 3) {
        string_list_warn(&container->warnings, place,
                         "RetroArch passes over this parameter; write `#pragma parameter NAME \"Title\" VALUE LEAST "
                         "MOST STEP`");
        return true;
    }

    Control control = {name,         place,        .count = 1,        .value = {numbers[0]},
                       {numbers[1]}, {numbers[2]}, .has_range = true, count == 4 ? fabs(numbers[3]) : 0};
    if (numbers[1] == 0 && numbers[2] == 1 && control.step == 1)
        control.kind = CONTROL_SWITCH;
    control.place = setting != NULL ? setting->place : place;
    return setting_read_number(setting, control.value, reader->error) &&
           container_add_control(container, control, reader->error);
}

static bool read_parameters(const ChainReader *reader)
{
    FOR_EACH (CodeFile *const, file, &reader->container->code_files) {
        Place place = {(*file)->path, 1, 1};

        for (const char *line = (*file)->text; *line != '\0'; line = string_next_line(line), place.line++)
            if (after_pragma(line, "parameter") != NULL &&
                !read_parameter(reader, after_pragma(line, "parameter"), place))
                return false;
    }
    return true;
}

/* A buffer here always has four channels. */
static bool read_format(const ChainReader *reader, const char *name, Place place, ChainPass *pass)
{
    const char *kind = strchr(name, '_') != NULL ? strchr(name, '_') + 1 : "";

    if (string_starts_with(kind, "UINT") || string_starts_with(kind, "SINT"))
        return FAIL_CANNOT_FEED(reader->error, place, "%s is a buffer of integers, which emberbake cannot feed", name);
    if (!word_is_among(kind, KEYS("UNORM", "UNORM_PACK32", "SRGB", "SFLOAT")))
        return FAIL_AT(reader->error, place, "'%.40s' is no format; write one such as R8G8B8A8_UNORM", name);
    pass->format = string_equal(kind, "SRGB")        ? "srgb"
                   : string_starts_with(name, "R8")  ? "8bit"
                   : string_starts_with(name, "R32") ? "float"
                                                     : "half";
    return true;
}

static bool read_slang_pragmas(const ChainReader *reader, ChainPass *pass)
{
    for (size_t i = 0; i < pass->code.count; i++) {
        const CodeFile *file = pass->code.items[i];

        for (const char *line = file->text; *line != '\0'; line = string_next_line(line)) {
            if (after_pragma(line, "name") != NULL)
                pass->alias = first_word(reader, after_pragma(line, "name"));
            if (after_pragma(line, "format") != NULL &&
                !read_format(reader, first_word(reader, after_pragma(line, "format")),
                             place_in_text(file->path, file->text, line), pass))
                return false;
        }
    }
    return true;
}

/* The preset's keys. */

static void read_wrap(const ChainReader *reader, const Setting *setting, Sampling *sampling)
{
    static const char *const wraps[][2] = {
        {"clamp_to_border", "border"}, {"clamp_to_edge", "clamp"}, {"repeat", "repeat"}, {"mirrored_repeat", "mirror"}};

    sampling->wrap = wraps[0][1];
    for (size_t i = 0; setting != NULL && i < COUNT_OF(wraps); i++) {
        if (string_equal(setting->value, wraps[i][0])) {
            sampling->wrap = wraps[i][1];
            return;
        }
    }
    if (setting != NULL)
        string_list_warn(&reader->container->warnings, setting->place,
                         "'%s' has no effect, as it is '%.40s'; write clamp_to_border, clamp_to_edge, repeat or "
                         "mirrored_repeat",
                         setting->key, setting->value);
}

/* A key for both axes wins over one for either. Without a type, a scale has no effect. */
static bool read_scale(const ChainReader *reader, size_t index, int axis, ChainPass *pass)
{
    static const char *const types[] = {"source", "viewport", "absolute"};
    const HashMap *root = &reader->preset.root;
    const Setting *type = preset_find(root, "scale_type_%c%zu", "xy"[axis], index);
    const Setting *scale = preset_find(root, "scale_%c%zu", "xy"[axis], index);
    const Setting *joint_type = preset_find(root, "scale_type%zu", index);
    const Setting *joint_scale = preset_find(root, "scale%zu", index);

    type = joint_type != NULL ? joint_type : type;
    scale = joint_scale != NULL ? joint_scale : scale;
    pass->has_scale |= type != NULL;
    while (type != NULL && !string_equal(type->value, types[pass->scale_types[axis]]))
        if (++pass->scale_types[axis] == COUNT_OF(types))
            return FAIL_AT(reader->error, type->place, "'%s' cannot be '%.40s'; write source, viewport or absolute",
                           type->key, type->value);
    if (!setting_read_number(scale, &pass->scales[axis], reader->error))
        return false;
    return scale == NULL || pass->scales[axis] >= 0 ||
           FAIL_AT(reader->error, scale->place, "'%s' cannot be below 0; give it a size", scale->key);
}

static bool read_pass_keys(const ChainReader *reader, size_t index, ChainPass *pass)
{
    Container *container = reader->container;
    const HashMap *root = &reader->preset.root;
    const Setting *alias = preset_find(root, "alias%zu", index);
    bool is_float = false;
    bool is_srgb = false;

    setting_read_flag(container, preset_find(root, "filter_linear%zu", index), &pass->input.is_linear);
    setting_read_flag(container, preset_find(root, "mipmap_input%zu", index), &pass->input.has_mipmaps);
    setting_read_flag(container, preset_find(root, "float_framebuffer%zu", index), &is_float);
    setting_read_flag(container, preset_find(root, "srgb_framebuffer%zu", index), &is_srgb);
    read_wrap(reader, preset_find(root, "wrap_mode%zu", index), &pass->input);
    if (!read_scale(reader, index, 0, pass) || !read_scale(reader, index, 1, pass) ||
        !setting_read_number(preset_find(root, "frame_count_mod%zu", index), &pass->frame_count_mod, reader->error))
        return false;

    if (!pass->has_scale)
        pass->scales[0] = pass->scales[1] = 1;
    if (reader->chain->is_slang ? pass->has_scale && (is_srgb || is_float) : is_srgb || is_float)
        pass->format = !reader->chain->is_slang && is_float ? "float" : is_srgb ? "srgb" : "half";
    if (alias != NULL && alias->value[0] != '\0')
        pass->alias = alias->value;
    return true;
}

static bool read_pass(const ChainReader *reader, size_t index, const char *path, ChainPass *pass)
{
    pass->format = "8bit";
    pass->scales[0] = pass->scales[1] = 1;
    return container_read_code(reader->container, path, pass->place, &pass->code, reader->error) &&
           (!reader->chain->is_slang || read_slang_pragmas(reader, pass)) && read_pass_keys(reader, index, pass);
}

static bool read_passes(const ChainReader *reader)
{
    Container *container = reader->container;
    const Setting *shaders = preset_find(&reader->preset.root, "shaders");
    const Place start = {container->options.path, 1, 1};
    bool is_preset = path_is_preset(start.file);
    double count = 1;

    if (is_preset && shaders == NULL)
        return FAIL_AT(reader->error, start,
                       "a preset needs `shaders = N`, or a #reference to one that has it; add that");
    if (!setting_read_number(shaders, &count, reader->error))
        return false;
    if (shaders != NULL && (count < 1 || count > MOST_CONTAINER_PASSES))
        return FAIL_AT(reader->error, shaders->place, "'shaders' cannot be %g; write 1 to %d", count,
                       MOST_CONTAINER_PASSES);

    ChainPass *passes = arena_allocate(&container->arena, (size_t)count, sizeof *passes);
    reader->chain->passes.items = passes;
    reader->chain->passes.count = container->pass_count = (size_t)count;
    if (shaders == NULL) {
        passes->place = (Place){.file = start.file};
        return read_pass(reader, 0, start.file, passes);
    }
    for (size_t i = 0; i < container->pass_count; i++) {
        const Setting *shader = preset_find(&reader->preset.root, "shader%zu", i);
        if (shader == NULL)
            return FAIL_AT(reader->error, shaders->place,
                           "there are to be %zu shaders, and 'shader%zu' is missing; add it", container->pass_count, i);

        const char *path = container_find_file(container, shader->value, shader->place, reader->error);
        passes[i].place = shader->place;
        if (path == NULL || !read_pass(reader, i, path, &passes[i]))
            return false;
    }
    return true;
}

/* The image is read now, since a pass may ask for its size. */
static bool read_texture(const ChainReader *reader, const Setting *list, ChainTexture *texture)
{
    Container *container = reader->container;
    const HashMap *root = &reader->preset.root;
    const char *name = texture->name;
    const Setting *file = preset_find(&reader->preset.latest, "%s", name);
    Image image = {0};

    texture->sampling.is_linear = !reader->chain->is_slang;
    setting_read_flag(container, preset_find(root, "%s_linear", name), &texture->sampling.is_linear);
    setting_read_flag(container, preset_find(root, "%s_mipmap", name), &texture->sampling.has_mipmaps);
    read_wrap(reader, preset_find(root, "%s_wrap_mode", name), &texture->sampling);
    if (file == NULL)
        return FAIL_AT(reader->error, list->place, "the texture '%s' has no file; add `%s = PATH`", name, name);

    const char *path = container_find_file(container, file->value, file->place, reader->error);
    if (path == NULL)
        return false;
    if (!is_read_by_a_pass(reader->chain, name) &&
        !is_read_by_a_pass(reader->chain, container_string(container, "%sSize", name)) &&
        !is_read_by_a_pass(reader->chain, container_string(container, "User%zu", reader->chain->textures.count)))
        return true;
    if (!image_read(path, &image, reader->error)) {
        error_locate(reader->error, file->place);
        return false;
    }
    texture->place = file->place;
    texture->path = arena_adopt(&container->arena, container_scene_path(container, path));
    texture->size = (Extent){image.width, image.height};
    assets_add_image(&container->arena, &container->images, texture->path, image);
    return true;
}

static bool read_textures(const ChainReader *reader)
{
    const Setting *list = preset_find(&reader->preset.root, "textures");
    ChainTexture *textures = arena_allocate(&reader->container->arena, MOST_TEXTURES, sizeof *textures);
    size_t *count = &reader->chain->textures.count;

    reader->chain->textures.items = textures;
    if (list == NULL)
        return true;
    for (const char *name = list->value; *(name += strspn(name, "; ")) != '\0'; name += strcspn(name, "; "), ++*count) {
        if (*count == MOST_TEXTURES)
            return FAIL_AT(reader->error, list->place, "there are more than %d textures; use fewer", MOST_TEXTURES);
        textures[*count].name = container_string(reader->container, "%.*s", (int)strcspn(name, "; "), name);
        if (!read_texture(reader, list, &textures[*count]))
            return false;
    }
    return true;
}

bool chain_read(Chain *chain, Container *container, const char *text, Error *error)
{
    ChainReader reader = {chain, container, .error = error};
    const Control original = {ORIGINAL_NAME,
                              {.file = container->options.path},
                              CONTROL_PICTURE,
                              .text = container_main_picture(container, "testscreen")};

    chain->feedback_pass = -1;

    bool ok = (!path_is_preset(container->options.path) || preset_read(&reader.preset, container, text, error)) &&
              container_add_control(container, original, error) && read_passes(&reader) && read_textures(&reader) &&
              read_parameters(&reader) &&
              setting_read_number(preset_find(&reader.preset.root, "feedback_pass"), &chain->feedback_pass, error);

    preset_find(&reader.preset.latest, "parameters"); /* RetroArch once needed this list */
    preset_warn_of_unused(&reader.preset, container);
    preset_free(&reader.preset);
    return ok;
}
