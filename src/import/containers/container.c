#include "import/containers/container.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "import/containers/scene_text.h"

#include <string.h>

static const ContainerFormat *const FORMATS[] = {&GLSLP_FORMAT, &SLANGP_FORMAT, &SHADERTOY_FORMAT, &ISF_FORMAT,
                                                 &VS_CODE_FORMAT};

static const ContainerFormat *find_format(const char *path, const char *text)
{
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (FORMATS[i]->recognizes(path, text))
            return FORMATS[i];
    return NULL;
}

const ContainerFormat *container_format_of(const char *path)
{
    Text text = {0};
    Error unreadable;
    bool is_read = !file_is_stream(path) &&
                   file_read(path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, &unreadable) &&
                   encoding_normalize(&text, path, &unreadable);
    const ContainerFormat *found = find_format(path, is_read ? text_string(&text) : "");

    text_free(&text);
    return found;
}

bool container_read(Container *container, ContainerOptions options, Error *error)
{
    Text text = {0};

    *container = (Container){.options = options};
    container->folder = arena_adopt(&container->arena, path_folder(options.path));
    ARRAY_PUSH(&container->inputs, string_copy(options.path));

    bool ok = text_file_read(options.path, (size_t)LIMIT_DOCUMENT_MEGABYTES * MEGABYTE, &text, error);
    container->format = ok ? find_format(options.path, text_string(&text)) : NULL;
    if (ok && container->format == NULL)
        ok = FAIL_INPUT(error, "%s: this is no longer a kind of file that names passes; run it again", options.path);
    ok = ok && container->format->read(container, arena_string(&container->arena, text_string(&text)), error);
    if (ok && options.texture != NULL && !container->takes_texture)
        string_list_warn(&container->warnings, (Place){.file = options.path},
                         "it has no picture for --texture to replace, so that has no effect");
    text_free(&text);
    return ok;
}

bool container_reads(const Container *container, const char *path)
{
    for (size_t i = 0; i < container->inputs.count; i++)
        if (file_is_same(container->inputs.items[i], path))
            return true;
    return false;
}

/* Writing its scene. */

/* A host lets a file's own value lie outside the range, so the range is widened to hold it. */
static char *write_control(const Control *control)
{
    Text text = {0};
    bool has_range = control->has_range && control->count == 1 && control->text == NULL;

    text_printf(&text, "  %s: %s", control->name, has_range ? "{value: " : "");
    if (control->text != NULL)
        text_append_quoted(&text, control->text);
    for (size_t i = 0; control->text == NULL && i < control->count; i++) {
        text_append(&text, i > 0 ? ", " : control->count > 1 ? "[" : "");
        text_append_number(&text, control->value[i]);
    }
    text_append(&text, control->text == NULL && control->count > 1 ? "]" : "");
    if (has_range) {
        text_append(&text, ", min: ");
        text_append_number(&text, maths_min(control->least[0], control->value[0]));
        text_append(&text, ", max: ");
        text_append_number(&text, maths_max(control->most[0], control->value[0]));
        text_append(&text, "}");
    }
    return text_release(&text);
}

/* The whole scene, while it is loaded. */
typedef struct {
    SceneText text;
    SceneLines lines;
    SceneOptions options; /* the caller's */
} Loading;

static void add_lines(Loading *loading, const char *lines)
{
    for (const char *line = lines; *line != '\0'; line = string_next_line(line))
        ARRAY_PUSH(&loading->lines,
                   (SceneLine){scene_text_string(&loading->text, "%.*s", (int)strcspn(line, "\n"), line),
                               {.file = loading->text.container->options.path},
                               NULL});
}

static void add_section(Loading *loading, const char *key, const SceneLines *lines)
{
    if (lines->count > 0)
        add_lines(loading, key);
    FOR_EACH (const SceneLine, line, lines)
        ARRAY_PUSH(&loading->lines, *line);
}

static void add_outline(Loading *loading, Staging staging)
{
    const Container *container = loading->text.container;
    Text heading = {0};

    staging_write(&heading, staging, container->format->shape, container->format->title);
    add_lines(loading, heading.data);
    add_lines(loading, container->controls.count > 0 ? "params:" : "");
    FOR_EACH (const Control, control, &container->controls)
        ARRAY_PUSH(&loading->lines,
                   (SceneLine){arena_adopt(&loading->text.arena, write_control(control)), control->place, NULL});
    text_free(&heading);
}

static char *join_lines(const SceneLines *lines)
{
    Text text = {0};

    FOR_EACH (const SceneLine, line, lines)
        text_printf(&text, "%s\n", line->text);
    return text_release(&text);
}

/* Gives each node the place that its line stands for. Code that emberbake has written gets no line, since the user
 * cannot see it. Code from within a document counts its own lines. `file` is the last name that was copied. */
static void locate(const SceneLines *lines, Arena *arena, Node *node, const char **file)
{
    const SceneLine *line = &lines->items[(size_t)maths_clamp(node->place.line - 1, 0, (double)lines->count - 1)];

    if (!string_equal(*file, line->place.file))
        *file = arena_string(arena, line->place.file);
    node->place = node->key_place = (Place){*file, line->place.line, line->place.column};
    if (line->code_name != NULL && line->code_name[0] == '\0')
        node->place = (Place){.file = *file};
    else if (line->code_name != NULL)
        node->block_place = (Place){arena_string(arena, line->code_name), 1, 1};
    for (Node *child = node->first; child != NULL; child = child->next)
        locate(lines, arena, child, file);
}

static void amend(const void *context, Arena *arena, Node *root)
{
    const Loading *loading = context;

    locate(&loading->lines, arena, root, &(const char *){""});
    if (loading->options.amend != NULL)
        loading->options.amend(loading->options.amend_context, arena, root);
}

static const Scene *parse(const Loading *loading, SceneOptions options, Error *error)
{
    const Container *container = loading->text.container;
    char *text = join_lines(&loading->lines);

    options.generated = true;
    options.amend = amend;
    options.amend_context = loading;

    const Scene *scene = scene_parse(text, container->options.scene_path, &options, error);
    free(text);
    return scene;
}

/* It has no passes, so it takes only the changes that the passes depend on. */
static const Scene *parse_outline(Loading *loading, Error *error)
{
    const SceneOptions *given = &loading->options;
    Override *overrides = arena_allocate(&loading->text.arena, given->override_count + 1, sizeof *overrides);
    SceneOptions options = {.overrides = overrides};

    for (size_t i = 0; i < given->override_count; i++)
        if (override_sets(&given->overrides[i], "size") || string_starts_with(given->overrides[i].assignment, "params"))
            overrides[options.override_count++] = given->overrides[i];
    add_lines(loading, "emitters: [{}]");

    const Scene *outline = parse(loading, options, error);
    loading->lines.count--;
    return outline;
}

static bool write_lines(Loading *loading, Staging staging, Error *error)
{
    SceneText *text = &loading->text;
    const Container *container = text->container;

    for (size_t i = 0; i < container->warnings.count; i++)
        ARRAY_PUSH(&text->warnings, string_copy(container->warnings.items[i]));
    add_outline(loading, staging);
    text->outline = parse_outline(loading, error);
    text->place = (Place){.file = container->options.path};

    bool ok = text->outline != NULL && container->format->write(text, container->content, error);
    add_section(loading, "buffers:", &text->buffers);
    add_section(loading, "passes:", &text->passes);
    return ok;
}

static void loading_free(Loading *loading)
{
    scene_destroy(loading->text.outline);
    scene_text_free(&loading->text);
    free(loading->lines.items);
}

const Scene *container_load(const Container *container, Staging staging, SceneOptions options, Error *error)
{
    Loading loading = {.text.container = container, .options = options};

    options.images = &container->images;
    options.inputs = &container->inputs;
    options.warnings = &loading.text.warnings;

    const Scene *scene = write_lines(&loading, staging, error) ? parse(&loading, options, error) : NULL;
    loading_free(&loading);
    return scene;
}

bool container_write(const Container *container, Staging staging, Text *scene, Error *error)
{
    Loading loading = {.text.container = container};
    bool ok = write_lines(&loading, staging, error);
    Text name = {0};

    text_append_quoted(&name, path_name(container->options.path));
    if (ok) {
        text_printf(scene, "# The passes and inputs of %s, as they are now. To follow its changes, test that file.\n",
                    name.data);
        for (size_t i = 0; i < loading.text.warnings.count; i++)
            text_printf(scene, "# %s\n", scene_text_quoted(&loading.text, loading.text.warnings.items[i]));
        text_append(scene, string_next_line(arena_adopt(&loading.text.arena, join_lines(&loading.lines))));
    }
    text_free(&name);
    loading_free(&loading);
    return ok;
}
