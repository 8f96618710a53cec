/* The lines with which the Shader Toy extension for VS Code names a shader's inputs: #iChannel0, #iUniform and the
 * like. This follows the source of stevensona/shader-toy. */
#include "base/directives.h"
#include "base/file.h"
#include "base/glsl.h"
#include "base/path.h"
#include "document/expect.h"
#include "image/read.h"
#include "import/containers/shadertoy_passes.h"
#include "scene/rules/rules.h"

#include <ctype.h>
#include <string.h>

#define BLANK " \t"

typedef struct {
    Container *container;
    ARRAY(ToyPass *) met;    /* each file once */
    ARRAY(ToyPass *) passes; /* each after those that it reads */
    Error *error;
} LineReader;

typedef ARRAY(ToyUniform) ToyUniforms;

/* One of those lines, being read. */
typedef struct {
    LineReader *reader;
    ToyPass *pass;
    Text *prelude;
    ToyUniforms *uniforms;
    const char *next;
    Place place;
} Line;

static bool is_channel(Directive line)
{
    return string_starts_with(line.word, "iChannel") && isdigit((unsigned char)line.word[strlen("iChannel")]);
}

static bool is_extensions(Directive line)
{
    return is_channel(line) || directive_is(line, "iUniform") || directive_is(line, "iKeyboard") ||
           directive_is(line, "iVertex") || directive_is(line, "iFirstPersonControls");
}

static bool has_lines(const char *text)
{
    Directive line = directive_first(string_contains(text, "#i") ? text : "");

    while (line.start != NULL && !is_extensions(line))
        line = directive_next(line);
    return line.start != NULL;
}

/* The lines may all be in a file that it includes, and such a file is no pass itself. */
static bool vs_code_recognizes(const char *path, const char *text)
{
    bool is_toy = glsl_mentions(text, "mainImage");

    if (path_has_extension(path, ".json") || !(is_toy || glsl_mentions(text, "main")))
        return false;
    if (!is_toy || !string_contains(text, "#include"))
        return has_lines(text);

    Container scratch = {0};
    Code code;
    bool found = false;
    container_read_code(&scratch, path, (Place){.file = path}, &code, &(Error){0});
    for (size_t i = 0; i < code.count; i++)
        found = found || has_lines(code.items[i]->text);
    container_free(&scratch);
    return found;
}

/* The words of a line. */

static bool take(Line *line, const char *words)
{
    line->next += strspn(line->next, BLANK);
    if (!string_starts_with(line->next, words))
        return false;
    line->next += strlen(words);
    return true;
}

static const char *take_name(Line *line)
{
    const char *start = line->next + strspn(line->next, BLANK);

    line->next = start + parameter_name_length(start);
    return container_string(line->reader->container, "%.*s", (int)(line->next - start), start);
}

/* NULL, with an error, if there is none. */
static const char *take_quoted(Line *line)
{
    const char *quote = take(line, "\"") ? "\"\n" : take(line, "'") ? "'\n" : NULL;
    size_t length = quote != NULL ? strcspn(line->next, quote) : 0;

    if (length > 0 && line->next[length] == quote[0])
        return container_string(line->reader->container, "%.*s", (int)length, line->next);
    (void)FAIL_AT(line->reader->error, line->place, "this line needs a value in quotes, as in \"file://noise.png\"");
    return NULL;
}

static bool take_number(Line *line, double *number)
{
    char *end = NULL;

    line->next += strspn(line->next, BLANK);
    *number = *line->next != '\n' ? strtod(line->next, &end) : 0;
    if (end == NULL || end == line->next || !(fabs(*number) <= LIMIT_MAGNITUDE))
        return false;
    line->next = end;
    return true;
}

/* `0.5`, or `vec3(0.5)`, or `vec3(1, 0, 0)`. */
static bool take_value(Line *line, size_t count, double *numbers)
{
    bool is_vector = take_name(line)[0] != '\0';
    size_t given = 0;

    if (is_vector && !take(line, "("))
        return false;
    do {
        if (given == count || !take_number(line, &numbers[given++]))
            return false;
    } while (is_vector && take(line, ","));
    for (size_t i = 1; given == 1 && i < count; i++)
        numbers[i] = numbers[0];
    return (given == 1 || given == count) && (!is_vector || take(line, ")"));
}

/* Passes share a control, unless they give its name different values. */
static bool add_uniform(const Line *line, const char *type, Control control)
{
    Container *container = line->reader->container;
    const Control *known = container_find_control(container, control.name);
    const char *name = control.name;
    bool differs = known != NULL && known->count != control.count;

    for (size_t i = 0; known != NULL && i < control.count; i++)
        differs = differs || known->value[i] != control.value[i];
    if (glsl_mentions(text_string(line->prelude), name))
        return true;
    if (differs)
        control.name = container_string(container, "%s_%s", line->pass->name, name);
    text_printf(line->prelude, "uniform %s %s;\n", type, name);
    ARRAY_PUSH(line->uniforms, (ToyUniform){name, control.name});
    return container_add_control(container, control, line->reader->error);
}

/* `#iUniform float name = 1.0 in { 0.0, 5.0 } step 0.2`, of which all after the name may be left out. */
static bool read_uniform(Line *line)
{
    const char *type = take_name(line);
    Control control = {take_name(line), line->place, .count = 1};
    double steps[4] = {type[0] == 'i'};

    if (!word_is_among(type, KEYS("float", "vec2", "vec3", "vec4", "int", "ivec2", "ivec3", "ivec4", "color3")))
        return FAIL_AT(line->reader->error, line->place,
                       "'%.40s' is no type for an #iUniform; write float, int, color3 or a vector such as vec2", type);
    control.count = isdigit((unsigned char)type[strlen(type) - 1]) ? (size_t)(type[strlen(type) - 1] - '0') : 1;

    bool has_value = take(line, "=");
    bool ok = !has_value || take_value(line, control.count, control.value);
    for (size_t i = 0; i < control.count; i++)
        control.most[i] = type[0] == 'c' ? 1 : maths_max(2 * fabs(control.value[i]), type[0] == 'i' ? 3 : 1);
    control.has_range = ok && take(line, "in");
    if (control.has_range)
        ok = take(line, "{") && take_value(line, control.count, control.least) && take(line, ",") &&
             take_value(line, control.count, control.most) && take(line, "}");
    if (!ok || (take(line, "step") && !take_value(line, control.count, steps)) ||
        strchr("/\n", line->next[strspn(line->next, BLANK)]) == NULL)
        return FAIL_AT(line->reader->error, line->place,
                       "this #iUniform cannot be read; write it as `#iUniform float amount = 1.0 in { 0.0, 5.0 }`");

    if (!has_value)
        memcpy(control.value, control.least, sizeof control.value);
    control.step = fabs(steps[0]);
    return add_uniform(line, type[0] == 'c' ? "vec3" : type, control);
}

/* Channels. */

static const ToyPass *read_pass(LineReader *reader, const char *path, Place place);

/* The extension also takes a path from the folder that is open in the editor, which is one of those above. */
static const char *find_file(const Line *line, const char *written)
{
    enum { MOST_LEVELS = 8 };
    Container *container = line->reader->container;
    const char *folder = arena_adopt(&container->arena, path_folder(line->place.file));

    written += string_starts_with(written, "file://") ? strlen("file://") : 0;
    for (int level = 0; level < MOST_LEVELS; level++) {
        const char *path = arena_adopt(&container->arena, path_join(folder, written));

        if (container_take_file(container, path))
            return path;
        folder = arena_adopt(&container->arena, path_join(folder, ".."));
    }
    return container_find_file(container, written, line->place, line->reader->error);
}

static bool read_setting(Line *line, Channel *channel)
{
    const char *setting = take_name(line);
    const char *value = take_quoted(line);

    if (value == NULL)
        return false;
    if (string_equal(setting, "MagFilter") && word_is_among(value, KEYS("Nearest", "Linear")))
        channel->is_nearest = value[0] == 'N';
    else if (string_equal(setting, "MinFilter") &&
             (string_starts_with(value, "Nearest") || string_starts_with(value, "Linear")))
        channel->has_mipmaps = string_contains(value, "MipMap");
    else if (string_equal(setting, "WrapMode") && word_is_among(value, KEYS("Repeat", "Clamp", "Mirror")))
        channel->wrap = value[0] == 'R' ? "repeat" : value[0] == 'M' ? "mirror" : "clamp";
    else if (!string_equal(setting, "Type") || !word_is_among(value, KEYS("Texture2D", "CubeMap")))
        return FAIL_AT(line->reader->error, line->place,
                       "a channel has no setting %.40s \"%.40s\"; write one such as MagFilter \"Nearest\", MinFilter "
                       "\"LinearMipMapLinear\", WrapMode \"Clamp\" or Type \"CubeMap\"",
                       setting, value);
    return true;
}

static bool read_source(Line *line, size_t number, const char *source)
{
    Container *container = line->reader->container;
    Channel *channel = &line->pass->channels[number];
    const char *path = NULL;

    channel->place = line->place;
    channel->type = string_contains(source, "{}") ? "cube" : NULL;
    if (string_equal(source, "self") || string_equal(source, "file://self"))
        channel->pass = line->pass;
    else if (channel->type != NULL)
        channel_use_stand_in(container, channel, number, "testcube", "a cube map of six files");
    else if (path_has_any_extension(source, KEYS(".mp3", ".wav", ".ogg", ".flac", ".m4a", ".aac")))
        channel_use_stand_in(container, channel, number, "testnoise", "sound");
    else if (string_contains(source, "://") && !string_starts_with(source, "file://"))
        channel_use_stand_in(container, channel, number, "testcard2", "a picture from the web");
    else if (path_has_any_extension(source, KEYS(".gif", ".bmp", ".dds", ".svg", ".mp4", ".webm")))
        channel_use_stand_in(container, channel, number, "testcard2", "a file that is not " IMAGE_KINDS);
    else if ((path = find_file(line, source)) == NULL)
        channel_use_stand_in(container, channel, number, "testcard2",
                             container_string(container, "%.200s, which is not there", source));
    else if (image_has_usual_extension(path))
        channel->texture = arena_adopt(&container->arena, container_scene_path(container, path));
    else if ((channel->pass = read_pass(line->reader, path, line->place)) == NULL)
        return false;
    channel->wrap = channel->wrap == NULL && channel->pass == NULL ? "repeat" : channel->wrap;
    return true;
}

static bool read_channel(Line *line)
{
    size_t number = (size_t)(line->next[-1] - '0');
    const char *source = NULL;

    if (number >= MOST_CHANNELS || isdigit((unsigned char)line->next[-2]))
        return FAIL_AT(line->reader->error, line->place, "there is no such channel; use #iChannel0 to #iChannel9");
    line->pass->channel_count = number >= SHADERTOY_CHANNELS ? MOST_CHANNELS : line->pass->channel_count;
    if (take(line, "::"))
        return read_setting(line, &line->pass->channels[number]);
    return (source = take_quoted(line)) != NULL && read_source(line, number, source);
}

/* Passes. */

static bool read_line(Line *line, Directive directive)
{
    const char *path = NULL;

    if (is_channel(directive))
        return read_channel(line);
    if (directive_is(directive, "iUniform"))
        return read_uniform(line);
    if (directive_is(directive, "iVertex"))
        return (path = take_quoted(line)) != NULL && (line->pass->vertex_path = find_file(line, path)) != NULL &&
               container_read_code(line->reader->container, line->pass->vertex_path, line->place, &(Code){0},
                                   line->reader->error);
    string_list_warn(&line->reader->container->warnings, line->place,
                     "emberbake cannot feed the keyboard, so no key is ever down");
    return true;
}

/* What the extension declares and Shadertoy does not. As no key is ever down, a key's number has only to be its own. */
static void append_declarations(Text *prelude, const ToyPass *pass, Code code)
{
    size_t keys = 0;

    text_append(prelude, "#define SHADER_TOY\n#define iGlobalFrame iFrame\n#define iMouseButton vec4(0.0)\n"
                         "#define iViewMatrix mat4(1.0)\n");
    for (size_t i = SHADERTOY_CHANNELS; i < pass->channel_count; i++)
        text_printf(prelude, "%suniform sampler%s iChannel%zu;\n",
                    i == SHADERTOY_CHANNELS ? "uniform vec3 iChannelResolution[10];\n" : "",
                    pass->channels[i].type != NULL ? "Cube" : "2D", i);
    if (!code_mentions(code, "iKeyboard"))
        return;
    for (const char *const *state = KEYS("Down", "Pressed", "Toggled", "Released"); *state != NULL; state++)
        text_printf(prelude, "bool isKey%s(int key) { return false; }\n", *state);
    for (size_t i = 0; i < code.count; i++) {
        for (const char *key = strstr(code.items[i]->text, "Key_"); key != NULL; key = strstr(key + 1, "Key_")) {
            size_t length = parameter_name_length(key);

            if (keys < UINT8_MAX && glsl_find_name(prelude->data, key, length) == NULL)
                text_printf(prelude, "const int %.*s = %zu;\n", (int)length, key, ++keys);
        }
    }
}

static bool read_lines(Line line, Code code)
{
    for (size_t i = 0; i < code.count; i++) {
        const CodeFile *file = code.items[i];

        for (Directive found = directive_first(file->text); found.start != NULL; found = directive_next(found)) {
            if (!is_extensions(found))
                continue;
            line.next = found.word + found.word_length;
            line.place = place_in_text(file->path, file->text, found.start);
            if (!read_line(&line, found))
                return false;
        }
    }
    append_declarations(line.prelude, line.pass, code);
    return true;
}

/* NULL on failure. */
static const ToyPass *read_pass(LineReader *reader, const char *path, Place place)
{
    Container *container = reader->container;
    ToyPass *pass = arena_allocate(&container->arena, 1, sizeof *pass);
    Text prelude = {0};
    ToyUniforms uniforms = {0};
    Code code;

    for (size_t i = 0; i < reader->met.count; i++)
        if (string_equal(reader->met.items[i]->path, path) || file_is_same(reader->met.items[i]->path, path))
            return reader->met.items[i];
    if (reader->met.count == MOST_CONTAINER_PASSES) {
        (void)FAIL_AT(reader->error, place, "with this there are more than %d passes; use fewer",
                      MOST_CONTAINER_PASSES);
        return NULL;
    }
    *pass = (ToyPass){reader->met.count > 0 ? container_string(container, "buffer%zu", reader->met.count) : "image",
                      place, path, .channel_count = SHADERTOY_CHANNELS};
    ARRAY_PUSH(&reader->met, pass);

    bool ok = container_read_code(container, path, place, &code, reader->error) &&
              read_lines((Line){reader, pass, .prelude = &prelude, &uniforms}, code);
    text_append(&container->inline_code, text_string(&prelude));
    pass->uniforms.items = arena_adopt(&container->arena, uniforms.items);
    pass->uniforms.count = uniforms.count;
    pass->prelude = arena_adopt(&container->arena, text_release(&prelude));
    ARRAY_PUSH(&reader->passes, pass);
    return ok ? pass : NULL;
}

static bool vs_code_read(Container *container, const char *text, Error *error)
{
    LineReader reader = {container, .error = error};
    ToyPasses *passes = arena_allocate(&container->arena, 1, sizeof *passes);
    bool ok = read_pass(&reader, container->options.path, (Place){.file = container->options.path}) != NULL;

    (void)text;
    *passes = (ToyPasses){arena_adopt(&container->arena, reader.passes.items), reader.passes.count};
    container->content = passes;
    container->pass_count = passes->count;
    free(reader.met.items);
    return ok;
}

const ContainerFormat VS_CODE_FORMAT = {"Shadertoy",        "shadertoy",  FRAME_WIDE,
                                        vs_code_recognizes, vs_code_read, toy_passes_write};
