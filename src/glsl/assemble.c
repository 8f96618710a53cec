#include "glsl/assemble.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "base/translators.h"
#include "glsl/dialect_text.h"
#include "glsl/includes.h"
#include "glsl/language.h"
#include "glsl/translate.h"
#include "scene/fields/dialect.h"

#include <string.h>

static const TextFile *users_file(const Shader *shader, ShaderStage stage)
{
    if (shader == NULL)
        return NULL;

    const TextFile *file = stage == VERTEX_STAGE     ? &shader->vertex
                           : stage == GEOMETRY_STAGE ? &shader->geometry
                                                     : &shader->fragment;
    return file->text != NULL ? file : NULL;
}

bool shader_gives_stage(const Shader *shader, ShaderStage stage)
{
    return users_file(shader, stage) != NULL ||
           (stage == FRAGMENT_STAGE && shader != NULL && shader->engine != NULL && shader->engine->fragment != NULL);
}

static void append_generated(GlslSource *source, const char *text, LineOrigin origin)
{
    origin.is_generated = true;
    if (text != NULL)
        glsl_append_lines(source, text, strlen(text), &origin);
}

/* Blanks the lines from `start` on that begin with these words. */
static void blank_lines(GlslSource *source, size_t start, size_t end, const char *words)
{
    for (char *line = source->text.data + start; line < source->text.data + end; line = (char *)string_next_line(line))
        if (string_starts_with(line, words))
            memset(line, ' ', strcspn(line, "\n"));
}

/* Macros under which text in the words of ES 1.00 compiles as a later version. `text` is the rest of the stage. */
static char *modern_words(GlslVersion version, ShaderStage stage, const char *text, const char **declaration)
{
    Declarations declared = declarations_find(text);
    const Declaration *output = declarations_of_kind(&declared, DECLARED_OUT);
    Text macros = {0};

    if (stage != GEOMETRY_STAGE)
        text_append(&macros,
                    stage == VERTEX_STAGE ? "#define attribute in\n#define varying out\n" : "#define varying in\n");
    if (version.is_es || version.number >= 420)
        text_append(&macros, "#define texture2D texture\n");
    if (stage == FRAGMENT_STAGE && glsl_mentions(text, "gl_FragColor") && !directive_defines(text, "gl_FragColor")) {
        text_printf(&macros, "#define gl_FragColor %s\n", output != NULL ? output->name : "emberbake_color");
        *declaration = output != NULL ? NULL : "out highp vec4 emberbake_color;\n";
    }
    declarations_free(&declared);
    return text_release(&macros);
}

static void insert_declaration(GlslSource *source, const char *line, LineOrigin origin)
{
    origin.is_generated = true;
    if (line != NULL)
        glsl_insert_lines(source, glsl_room_for_declarations(text_string(&source->text)), line, origin);
}

static void use_modern_words(GlslSource *source, ShaderStage stage, size_t offset, LineOrigin origin)
{
    const char *declaration = NULL;
    char *macros = modern_words(source->version, stage, source->text.data + offset, &declaration);

    origin.is_generated = true;
    glsl_insert_lines(source, offset, macros, origin);
    insert_declaration(source, declaration, origin);
    free(macros);
}

/* Appends the text's own #version with what comes before it, or else the source's. Returns the length taken. */
static size_t append_version(GlslSource *source, const char *text, LineOrigin *origin)
{
    size_t length = glsl_preamble_length(text);
    GlslVersion version = source->version;

    if (length > 0) {
        source->version = version_stated(text);
        glsl_append_lines(source, text, length, origin);
    } else {
        append_generated(source,
                         arena_adopt(&source->arena, string_printf("#version %d%s", version.number,
                                                                   version.is_es && version.number > 100 ? " es" : "")),
                         *origin);
    }
    return length;
}

static bool assemble_built_in(GlslSource *source, const StageRecipe *recipe, Error *error)
{
    ShaderText file = shader_set_built_in(recipe->set, recipe->built_in);
    LineOrigin origin = glsl_add_file(source, (SourceFile){file, FILE_MAIN, recipe->built_in});
    size_t taken = append_version(source, file.text, &origin);
    size_t start = source->text.length;

    append_generated(source, recipe->defines, origin);

    Expander *expander = expander_create(source, recipe, error);
    if (!expander_finish(expander, expander_append(expander, file.text + taken, origin)))
        return false;
    if (taken == 0 && version_is_desktop(source->version))
        blank_lines(source, start, source->text.length, "precision ");
    if (taken == 0 && version_is_modern(source->version))
        use_modern_words(source, recipe->stage, start, origin);
    return true;
}

static bool has_code(const char *text, const char *end)
{
    size_t length = 0;

    for (text = glsl_next_token(text, &length); text < end && *text == '#';)
        text = glsl_next_token(directive_first(text).end, &length);
    return text < end;
}

/* An #extension must come before any declaration, so those after a prelude's move up to `top`. One that leaves its
 * condition behind is only enabled, which a driver that lacks it passes over. */
static void hoist_extensions(GlslSource *source, size_t top, size_t body_start)
{
    ARRAY(LineOrigin) origins = {0};
    StringList lines = {0};
    int depth = 0;

    if (!has_code(source->text.data + top, source->text.data + body_start))
        return;
    for (Directive line = directive_first(source->text.data + body_start); line.start != NULL;
         line = directive_next(line)) {
        depth += directive_depth_change(line);
        if (!directive_is(line, "extension"))
            continue;

        int length = (int)(line.end - line.start);
        int name_length = (int)maths_min((double)strcspn(line.start, ":"), length);
        ARRAY_PUSH(&lines, depth > 0 ? string_printf("%.*s: enable", name_length, line.start)
                                     : string_trimmed(line.start, (size_t)length));
        ARRAY_PUSH(&origins, source->lines.items[place_in_text("", source->text.data, line.start).line - 1]);
        memset((char *)line.start, ' ', (size_t)length);
    }
    for (size_t i = 0; i < lines.count; i++)
        top = glsl_insert_lines(source, top, lines.items[i], origins.items[i]);
    string_list_free(&lines);
    free(origins.items);
}

static bool is_conditional(const char *text, const char *at)
{
    int depth = 0;

    for (Directive line = directive_first(text); line.start != NULL && line.start < at; line = directive_next(line))
        depth += directive_depth_change(line);
    return depth > 0;
}

/* Has the line that holds `offset` define a macro, if the preprocessor reaches it. */
static void mark_line(GlslSource *source, size_t offset, const char *definition, LineOrigin origin)
{
    while (offset > 0 && source->text.data[offset - 1] != '\n')
        offset--;
    glsl_insert_lines(source, offset, definition, origin);
}

/* A shader may have a `main` and an output under an #if, for another tool. The ending then gives what is left out. */
static void add_ending(GlslSource *source, const char *ending, size_t offset, LineOrigin origin)
{
    const char *text = source->text.data;
    Declarations declared = declarations_find(text + offset);
    const Declaration *main = declarations_named(&declared, "main");
    const Declaration *output = declarations_of_kind(&declared, DECLARED_OUT);

    if (main == NULL) {
        append_generated(source, ending, origin);
    } else if (is_conditional(text, main->at)) {
        size_t main_offset = (size_t)(main->at - text);
        size_t output_offset = output != NULL && output->at < main->at ? (size_t)(output->at - text) : 0;
        Text lines = {0};

        mark_line(source, main_offset, "#define EMBERBAKE_HAS_MAIN", origin);
        if (output_offset > 0) {
            mark_line(source, output_offset, "#define EMBERBAKE_HAS_OUTPUT", origin);
            text_printf(&lines, "#ifndef EMBERBAKE_HAS_OUTPUT\nout %s %s;\n#endif\n", output->type, output->name);
        }
        text_printf(&lines, "#ifndef EMBERBAKE_HAS_MAIN\n%s#endif\n", ending);
        append_generated(source, lines.data, origin);
        text_free(&lines);
    }
    declarations_free(&declared);
}

static void blank_directives(GlslSource *source, size_t offset, Words words)
{
    for (Directive line = directive_first(source->text.data + offset); line.start != NULL; line = directive_next(line))
        for (size_t i = 0; i < words.count; i++)
            if (directive_is(line, words.items[i]))
                memset((char *)line.start, ' ', strcspn(line.start, "\n"));
}

/* Puts the dialect's prelude at `offset`, and its ending last. Returns how long the prelude is. */
static size_t add_dialect(GlslSource *source, const StageRecipe *recipe, size_t offset)
{
    const Dialect *dialect = recipe->shader->engine;
    LineOrigin origin = dialect_add_file(source, recipe->shader);
    Declarations declared = declarations_find(source->text.data + offset);
    char *prelude = dialect_prelude(recipe->shader, recipe->stage, source->text.data + offset, &declared);
    size_t end = glsl_insert_lines(source, offset, prelude, origin);

    if (version_is_desktop(source->version))
        blank_lines(source, offset, end, "precision ");
    if (dialect->ending != NULL)
        add_ending(source, dialect->ending, end, origin);
    declarations_free(&declared);
    free(prelude);
    return end - offset;
}

/* One of the texts that the scene gives for a stage, and how far it has been read. */
typedef struct {
    const char *text; /* NULL if it is absent */
    LineOrigin origin;
} Part;

static Part main_part(GlslSource *source, const StageRecipe *recipe)
{
    const TextFile *file = users_file(recipe->shader, recipe->stage);

    if (file == NULL)
        return (Part){recipe->shader->engine->fragment, dialect_add_file(source, recipe->shader)};

    ShaderText shader = shader_set_users(recipe->set, file);
    return (Part){shader.text, glsl_add_file(source, (SourceFile){shader, FILE_MAIN, NULL})};
}

static Part prelude_part(GlslSource *source, const StageRecipe *recipe)
{
    const TextFile *file =
        recipe->stage == VERTEX_STAGE ? &recipe->shader->vertex_prelude : &recipe->shader->fragment_prelude;

    if (file->text == NULL || recipe->stage == GEOMETRY_STAGE)
        return (Part){0};

    ShaderText shader = shader_set_users(recipe->set, file);
    return (Part){shader.text, glsl_add_file(source, (SourceFile){shader, FILE_PRELUDE, NULL})};
}

/* Mesa really works in 16 bits wherever ES lets it, which a desktop's driver does not. The defaults of ES allow that
 * for what samplers read, for a fragment shader's integers, and in ES 1.00 for gl_FragCoord. */
static void raise_precision(GlslSource *source, const StageRecipe *recipe, LineOrigin origin)
{
    const Shader *shader = recipe->shader;
    bool is_as_on_desktop = shader->engine != NULL || shader->full_precision;

    if (is_as_on_desktop || shader_reads_buffer(shader, NULL))
        insert_declaration(source, "precision highp sampler2D;\n", origin);
    if (is_as_on_desktop)
        insert_declaration(source, "precision highp int;\n", origin);
    if (is_as_on_desktop && recipe->stage == FRAGMENT_STAGE && source->version.number == GLSL_ES_100.number)
        insert_declaration(
            source, "highp vec4 emberbake_place() { return gl_FragCoord; }\n#define gl_FragCoord emberbake_place()\n",
            origin);
}

static bool assemble_users(GlslSource *source, const StageRecipe *recipe, Error *error)
{
    const Shader *shader = recipe->shader;
    Part body = main_part(source, recipe);
    Part prelude = prelude_part(source, recipe);
    Part *versioned = prelude.text != NULL && version_stated(prelude.text).number > 0 ? &prelude : &body;
    bool is_glsl = source->language == LANGUAGE_GLSL;
    size_t taken = is_glsl || source->language == LANGUAGE_VULKAN
                       ? append_version(source, versioned->text, &versioned->origin)
                       : 0;
    bool raises_precision = is_glsl && source->version.is_es && !recipe->keeps_precision;
    size_t top = source->text.length;

    versioned->text += taken;
    if (shader->full_precision && raises_precision)
        append_generated(source, "#define mediump highp\n#define lowp highp", body.origin);
    FOR_EACH (const Binding, define, &shader->defines)
        append_generated(source,
                         arena_adopt(&source->arena, string_printf("#define %s %s", define->name, define->text)),
                         body.origin);

    size_t prelude_start = source->text.length;
    Expander *expander = expander_create(source, recipe, error);
    bool ok = prelude.text == NULL || expander_append(expander, prelude.text, prelude.origin);
    size_t body_start = source->text.length;
    if (!expander_finish(expander, ok && expander_append(expander, body.text, body.origin)))
        return false;
    if (shader->engine != NULL) {
        blank_directives(source, body_start, shader->engine->ignored_directives);
        body_start += add_dialect(source, recipe, prelude_start);
    }
    hoist_extensions(source, top, body_start);
    if (!is_glsl)
        return glsl_translate(source, recipe, error);
    if (version_is_modern(source->version) &&
        (taken == 0 || (shader->engine != NULL && shader->engine->ending != NULL)))
        use_modern_words(source, recipe->stage, top, body.origin);

    if (raises_precision)
        raise_precision(source, recipe, body.origin);
    return true;
}

/* A stage that states no version takes on the other's. If `--translate` makes that one, only its text can tell. */
static GlslVersion version_for_stage(const StageRecipe *recipe)
{
    const StageRecipe given = {recipe->set, recipe->stage == VERTEX_STAGE ? FRAGMENT_STAGE : VERTEX_STAGE,
                               .shader = recipe->shader};
    const TextFile *file = users_file(given.shader, given.stage);
    GlslSource source = {0};
    Error reported_later;

    if (file == NULL || translator_for(file->path) == NULL)
        return recipe->shader != NULL ? shader_version(recipe->shader) : GLSL_ES_100;

    (void)glsl_assemble(&source, &given, &reported_later);
    GlslVersion version = source.version;
    glsl_source_free(&source);
    return version;
}

bool glsl_assemble(GlslSource *source, const StageRecipe *recipe, Error *error)
{
    const TextFile *file = users_file(recipe->shader, recipe->stage);

    *source = (GlslSource){.language = file != NULL ? language_of_stage(recipe->shader, file) : LANGUAGE_GLSL};
    if (shader_gives_stage(recipe->shader, recipe->stage)) {
        source->version =
            source->language == LANGUAGE_GLSL ? version_for_stage(recipe) : shader_version(recipe->shader);
        return assemble_users(source, recipe, error);
    }
    if (recipe->built_in == NULL)
        return true;
    source->version = version_for_stage(recipe);
    return assemble_built_in(source, recipe, error);
}
