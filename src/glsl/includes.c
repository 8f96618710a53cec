#include "glsl/includes.h"

#include "base/directives.h"
#include "base/file.h"
#include "base/glsl.h"
#include "glsl/modules.h"
#include "scene/dialect.h"

#include <string.h>

enum { DEEPEST_INCLUDE = 32, MOST_MEGABYTES = 8 };

#define NEEDS_A_NAME "an #include needs a name; write #include \"FILE\""

typedef struct {
    GlslSource *source;
    const StageRecipe *recipe;
    Error *error;
    size_t open_files[DEEPEST_INCLUDE + 1];
    int depth;
    Scope scope;
    size_t modules; /* how many have been read */
} Expander;

LineOrigin includes_add_dialect(GlslSource *source, const Shader *shader)
{
    const Dialect *dialect = shader->engine;
    const ShaderText file = {dialect->file, dialect->text, .is_stock = true,
                             .inline_place.start = dialect->source->place};
    LineOrigin origin = glsl_add_file(source, (SourceFile){file, FILE_DIALECT, dialect->file});

    origin.is_generated = true;
    return origin;
}

static const Binding *replacement_at(Bindings replacements, const char *text)
{
    const Binding *longest = NULL;

    FOR_EACH (const Binding, replacement, &replacements)
        if (string_starts_with(text, replacement->name))
            longest = replacement; /* they are sorted, so a longer one comes later */
    return longest;
}

/* What a replacement adds counts as the line that it stands in. */
static void append_replaced(const Expander *expander, const char *text, const char *end, LineOrigin *origin)
{
    const Shader *shader = expander->recipe->shader;
    bool by_dialect = shader->engine != NULL && expander->source->version.number == GLSL_ES_100.number;

    while (text < end && expander->source->text.length < (size_t)MOST_MEGABYTES * MEGABYTE) {
        Text line = {0};
        bool is_ended = false;

        while (text < end && !is_ended && line.length < MEGABYTE) {
            const Binding *found = replacement_at(shader->replace, text);

            found = found == NULL && by_dialect ? replacement_at(shader->engine->replace, text) : found;
            is_ended = *text == '\n';
            text_append_bytes(&line, found != NULL ? found->text : text, found != NULL ? strlen(found->text) : 1);
            text += found != NULL ? strlen(found->name) : 1;
        }

        LineOrigin part = *origin;
        part.is_generated |= *string_next_line(text_string(&line)) != '\0';
        glsl_append_lines(expander->source, text_string(&line), line.length, &part);
        origin->line += is_ended;
        text_free(&line);
    }
}

static bool is_scenes(const Expander *expander, LineOrigin origin)
{
    return expander->source->files.items[origin.file].shader.is_scenes;
}

static void append_plain(const Expander *expander, const char *text, const char *end, LineOrigin *origin)
{
    if (is_scenes(expander, *origin))
        append_replaced(expander, text, end, origin);
    else
        glsl_append_lines(expander->source, text, (size_t)(end - text), origin);
}

static bool expand(Expander *expander, const char *text, LineOrigin origin);

static bool include_slot(Expander *expander, const char *name, LineOrigin origin, Place place)
{
    origin.is_generated = true;
    FOR_EACH (const IncludeSlot, slot, &expander->recipe->slots)
        if (string_equal(slot->name, name))
            return expand(expander, slot->text, origin);
    return FAIL_AT(expander->error, place, "this shader has no slot <%s>; put a file's name in double quotes", name);
}

static bool include_built_in(Expander *expander, const char *name, Place place)
{
    ShaderText shader = shader_set_built_in(expander->recipe->set, name);

    if (shader.text == NULL)
        return FAIL_AT(expander->error, place,
                       "'%s' is neither built in nor in the folder of shaders; write its path from that folder", name);
    return expand(expander, shader.text, glsl_add_file(expander->source, (SourceFile){shader, FILE_INCLUDED, name}));
}

static bool has_pragma_once(const char *text)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line))
        if (directive_is(line, "pragma") && line.end - line.word > 4 && string_starts_with(line.end - 4, "once"))
            return true;
    return false;
}

static bool is_open(const Expander *expander, size_t file)
{
    for (int i = 0; i < expander->depth; i++)
        if (expander->open_files[i] == file)
            return true;
    return false;
}

static void change_scope(Expander *expander, Scope scope, LineOrigin origin)
{
    char *lines = module_change_scope(&expander->scope, &scope);

    origin.is_generated = true;
    glsl_append_lines(expander->source, lines, strlen(lines), &origin);
    expander->scope = scope;
    free(lines);
}

static bool require_module(Expander *expander, const char *text, LineOrigin start, Include include, LineOrigin origin)
{
    Arena *arena = &expander->source->arena;
    Scope outer = expander->scope;
    size_t length = 0;
    const char *alias = glsl_next_token(include.alias, &length);

    change_scope(expander, module_scope(text, ++expander->modules, arena), origin);

    bool ok = expand(expander, text, start);
    Scope inner = expander->scope;
    const char *exported = module_export(text, &inner, arena);

    if (exported != NULL)
        ARRAY_PUSH(&outer, (Renaming){arena_adopt(arena, string_trimmed(alias, length)), exported});
    change_scope(expander, outer, origin);
    free(inner.items);
    return ok;
}

/* A file that includes itself, as one with a guard may, is not read again. */
static bool include_scenes_file(Expander *expander, Include include, LineOrigin origin)
{
    const char *name = include.name;
    GlslSource *source = expander->source;
    const Shader *shader = expander->recipe->shader;
    const Dialect *dialect = shader->engine;
    const TextFile *file = shader_find_include(shader, source->files.items[origin.file].shader.name, name);
    const Binding *chunk = dialect != NULL ? bindings_find(dialect->includes, name) : NULL;

    if (file == NULL) {
        const char *text =
            chunk != NULL ? chunk->text : arena_adopt(&source->arena, string_printf("#error " INCLUDE_NOT_FOUND, name));

        origin.is_generated = true;
        glsl_append_lines(source, text, strlen(text), &origin);
        return true;
    }

    size_t known = source->files.count;
    ShaderText text = shader_set_users(expander->recipe->set, file);
    LineOrigin start = glsl_add_file(source, (SourceFile){text, FILE_INCLUDED, file->path});
    bool is_once = has_pragma_once(text.text) || (dialect != NULL && dialect->includes_once);
    if (include.alias != NULL && !is_open(expander, start.file))
        return require_module(expander, text.text, start, include, origin);
    return is_open(expander, start.file) || (is_once && start.file < known) || expand(expander, text.text, start);
}

static bool follow(Expander *expander, Directive directive, LineOrigin origin)
{
    GlslSource *source = expander->source;
    Place place = shader_place(source->files.items[origin.file].shader, origin.line, 1);
    Include include = directive_include(directive);

    if (include.name == NULL && is_scenes(expander, origin)) {
        const char *fault = "#error " NEEDS_A_NAME; /* which counts only if the preprocessor reaches it */

        glsl_append_lines(source, fault, strlen(fault), &origin);
        return true;
    }
    if (include.name == NULL)
        return FAIL_AT(expander->error, place, NEEDS_A_NAME);
    arena_adopt(&source->arena, include.name);
    if (expander->depth == DEEPEST_INCLUDE || source->text.length >= (size_t)MOST_MEGABYTES * MEGABYTE)
        return FAIL_AT(expander->error, place,
                       "including '%s' goes past the limit of %d files deep and %d MB; check for a file that "
                       "includes itself",
                       include.name, DEEPEST_INCLUDE, MOST_MEGABYTES);
    if (is_scenes(expander, origin))
        return include_scenes_file(expander, include, origin);
    return include.is_slot ? include_slot(expander, include.name, origin, place)
                           : include_built_in(expander, include.name, place);
}

/* Some compilers want #include switched on. Here it always is, and the driver knows nothing of it. */
static bool asks_for_includes(Directive line)
{
    const char *name = line.word + line.word_length + strspn(line.word + line.word_length, " \t");

    return directive_is(line, "extension") && (string_starts_with(name, "GL_GOOGLE_include_directive") ||
                                               string_starts_with(name, "GL_ARB_shading_language_include"));
}

static bool expand(Expander *expander, const char *text, LineOrigin origin)
{
    expander->open_files[expander->depth++] = origin.file;
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        if (!directive_is_include(line) && !asks_for_includes(line))
            continue;

        append_plain(expander, text, line.start, &origin);
        if (directive_is_include(line) && !follow(expander, line, origin))
            return false;
        text = line.end;
    }
    append_plain(expander, text, text + strlen(text), &origin);
    expander->depth--;
    return true;
}

bool includes_expand(GlslSource *source, const StageRecipe *recipe, const char *text, LineOrigin origin, Error *error)
{
    Expander expander = {.source = source, .recipe = recipe, .error = error};
    bool ok = expand(&expander, text, origin);

    free(expander.scope.items);
    return ok && (source->text.length < (size_t)MOST_MEGABYTES * MEGABYTE ||
                  FAIL_AT(error, shader_place(source->files.items[0].shader, 0, 0),
                          "with its includes and replacements the shader is past the limit of %d MB; shorten it",
                          MOST_MEGABYTES));
}
