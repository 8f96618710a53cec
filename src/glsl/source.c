#include "glsl/source.h"

#include "base/file.h"
#include "base/glsl.h"
#include "glsl/directives.h"

#include <string.h>

enum { DEEPEST_INCLUDE = 16, MOST_MEGABYTES = 8 };

typedef struct {
    GlslSource *source;
    const StageRecipe *recipe;
    Error *error;
} Assembler;

/* Appends whole lines, ending the last if it is open. `origin` moves on past them. */
static void append_lines(GlslSource *source, const char *text, size_t length, LineOrigin *origin)
{
    for (const char *end = text + length; text < end;) {
        const char *line_feed = memchr(text, '\n', (size_t)(end - text));
        const char *line_end = line_feed != NULL ? line_feed : end;

        text_append_bytes(&source->text, text, (size_t)(line_end - text));
        text_append(&source->text, "\n");
        ARRAY_PUSH(&source->lines, *origin);
        origin->line += line_feed != NULL && !origin->is_generated;
        text = line_end + (line_feed != NULL);
    }
}

static LineOrigin add_file(GlslSource *source, SourceFile file)
{
    size_t index = 0;

    while (index < source->files.count && !(source->files.items[index].role == file.role &&
                                            string_equal(source->files.items[index].shader.name, file.shader.name)))
        index++;
    if (index == source->files.count)
        ARRAY_PUSH(&source->files, file);
    return (LineOrigin){.file = index, .line = 1};
}

static bool append_with_includes(const Assembler *assembler, const char *text, LineOrigin origin, int depth);

static bool append_slot(const Assembler *assembler, const char *name, LineOrigin origin, Place place, int depth)
{
    origin.is_generated = true;
    FOR_EACH (const IncludeSlot, slot, &assembler->recipe->slots)
        if (string_equal(slot->name, name))
            return append_with_includes(assembler, slot->text, origin, depth + 1);
    return FAIL_AT(assembler->error, place, "this shader has no slot <%s>; put a file's name in double quotes", name);
}

static bool append_included(const Assembler *assembler, Directive directive, LineOrigin origin, int depth)
{
    GlslSource *source = assembler->source;
    Place place = shader_place(source->files.items[origin.file].shader, origin.line, 1);
    Include include = directive_include(directive);

    if (include.name == NULL)
        return FAIL_AT(assembler->error, place, "an #include needs a name; write #include \"FILE\"");
    arena_adopt(&source->arena, include.name);
    if (depth == DEEPEST_INCLUDE || source->text.length > (size_t)MOST_MEGABYTES * MEGABYTE)
        return FAIL_AT(assembler->error, place,
                       "including '%s' goes past the limit of %d files deep and %d MB; check for a file that "
                       "includes itself",
                       include.name, DEEPEST_INCLUDE, MOST_MEGABYTES);
    if (include.is_slot)
        return append_slot(assembler, include.name, origin, place, depth);

    ShaderText shader = shader_set_built_in(assembler->recipe->set, include.name);
    if (shader.text == NULL)
        return FAIL_AT(assembler->error, place,
                       "'%s' is neither built in nor in the folder of shaders; write its path from that folder",
                       include.name);
    return append_with_includes(assembler, shader.text,
                                add_file(source, (SourceFile){shader, FILE_INCLUDED, include.name}), depth + 1);
}

static bool append_with_includes(const Assembler *assembler, const char *text, LineOrigin origin, int depth)
{
    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        if (!directive_is(line, "include"))
            continue;

        append_lines(assembler->source, text, (size_t)(line.start - text), &origin);
        if (!append_included(assembler, line, origin, depth))
            return false;
        text = line.end;
    }
    append_lines(assembler->source, text, strlen(text), &origin);
    return true;
}

/* Declarations must follow every #extension, and must not fall within its #if. */
static size_t find_room_for_declarations(const char *text)
{
    size_t room = glsl_preamble_length(text);
    bool after_extension = false;
    int depth = 0;

    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line)) {
        depth += directive_depth_change(line);
        after_extension = after_extension || directive_is(line, "extension");
        if (after_extension && depth == 0) {
            room = (size_t)(string_next_line(line.end) - text);
            after_extension = false;
        }
    }
    return room;
}

static void insert_declaration(GlslSource *source, const char *line)
{
    const char *text = text_string(&source->text);
    size_t room = find_room_for_declarations(text);
    size_t index = (size_t)place_in_text("", text, text + room).line - 1;
    LineOrigin origin = index < source->lines.count ? source->lines.items[index] : (LineOrigin){.line = 1};
    Text joined = {0};

    text_printf(&joined, "%.*s%s%s", (int)room, text, line, text + room);
    text_free(&source->text);
    source->text = joined;
    source->body_start += room <= source->body_start ? strlen(line) : 0;

    origin.is_generated = true;
    ARRAY_PUSH(&source->lines, origin);
    memmove(&source->lines.items[index + 1], &source->lines.items[index],
            (source->lines.count - 1 - index) * sizeof origin);
    source->lines.items[index] = origin;
}

/* The prelude's #version, if it has one, goes before the defines, and the rest of it after them. */
static void append_header(GlslSource *source, const StageRecipe *recipe, LineOrigin in_main)
{
    ShaderText prelude = recipe->prelude != NULL ? shader_set_users(recipe->set, recipe->prelude) : (ShaderText){0};
    const char *text = prelude.text != NULL ? prelude.text : "";
    size_t version = glsl_preamble_length(text);
    LineOrigin origin = prelude.text != NULL ? add_file(source, (SourceFile){prelude, FILE_PRELUDE, NULL}) : in_main;

    in_main.is_generated = true;
    append_lines(source, text, version, &origin);
    if (recipe->defines != NULL)
        append_lines(source, recipe->defines, strlen(recipe->defines), &in_main);
    append_lines(source, text + version, strlen(text + version), &origin);
}

bool glsl_assemble(GlslSource *source, const StageRecipe *recipe, Error *error)
{
    bool is_users = recipe->users != NULL && recipe->users->text != NULL;
    SourceFile file =
        is_users ? (SourceFile){shader_set_users(recipe->set, recipe->users), FILE_MAIN, NULL}
                 : (SourceFile){shader_set_built_in(recipe->set, recipe->built_in), FILE_MAIN, recipe->built_in};
    size_t version = glsl_preamble_length(file.shader.text);
    const char *body = file.shader.text + version;

    *source = (GlslSource){0};
    LineOrigin origin = add_file(source, file);
    append_lines(source, file.shader.text, version, &origin);
    append_header(source, recipe, origin);
    source->body_start = source->text.length;
    if (is_users)
        append_lines(source, body, strlen(body), &origin);
    else if (!append_with_includes(&(Assembler){source, recipe, error}, body, origin, 0))
        return false;

    if (recipe->exact_samplers)
        insert_declaration(source, "precision highp sampler2D;\n");
    return true;
}

void glsl_source_free(GlslSource *source)
{
    text_free(&source->text);
    free(source->files.items);
    free(source->lines.items);
    arena_free(&source->arena);
    *source = (GlslSource){0};
}

bool glsl_is_built_in(const GlslSource *source)
{
    return source->files.items[0].asked_as != NULL;
}

bool glsl_is_stock(const GlslSource *source)
{
    FOR_EACH (const SourceFile, file, &source->files)
        if (!file->shader.is_stock)
            return false;
    return true;
}

/* `#line` means different things in different versions of the language, so the lines are mapped here instead. */
Place glsl_place_of_line(const GlslSource *source, long line, int column)
{
    if (source->lines.count == 0)
        return shader_place(source->files.items[0].shader, 1, 1);

    LineOrigin origin = source->lines.items[(size_t)maths_clamp((double)line, 1, (double)source->lines.count) - 1];
    return shader_place(source->files.items[origin.file].shader, origin.line, origin.is_generated ? 1 : column);
}

bool glsl_find_use(const GlslSource *source, const char *name, size_t length, Place *place)
{
    FOR_EACH (const SourceFile, file, &source->files) {
        const char *found = glsl_find_name(file->shader.text, name, length);

        if (found != NULL && place != NULL) {
            Place within = place_in_text(file->shader.name, file->shader.text, found);

            *place = shader_place(file->shader, within.line, within.column);
        }
        if (found != NULL)
            return true;
    }
    return false;
}

/* The shader's `main` becomes a function that a new one calls. Mesa keeps all the bits of a sum or a clamp that
 * is assigned to gl_FragColor, but not of a value that comes straight from a branch, nor of one changed in place. */
char *glsl_with_color_output(const GlslSource *source, ColorOutput output)
{
    const char *text = text_string(&source->text);
    const char *body = text + source->body_start;
    bool writes_data = glsl_find_name(body, "gl_FragData", strlen("gl_FragData")) != NULL;
    const char *color = writes_data ? "gl_FragData[0]" : "gl_FragColor";
    int room = (int)find_room_for_declarations(text);

    if (output == COLOR_CLAMPED)
        return string_printf("%.*s#define main emberbake_main\n%s\n#undef main\n"
                             "void main() { emberbake_main(); highp vec4 c = %s; %s = clamp(c, 0.0, 1.0); }\n",
                             (int)source->body_start, text, body, color, color);
    if (output == COLOR_AS_WRITTEN)
        return string_copy(text);
    return string_printf("%.*shighp vec4 emberbake_data[1];\nuniform highp float " ZERO_UNIFORM ";\n"
                         "#define gl_FragData emberbake_data\n#define gl_FragColor emberbake_data[0]\n"
                         "#define main emberbake_main\n%s\n#undef main\n#undef gl_FragColor\n"
                         "void main() { emberbake_data[0] = vec4(0.0); emberbake_main();\n"
                         "highp vec4 c = emberbake_data[0] + " ZERO_UNIFORM "; gl_FragColor = %s; }\n",
                         room, text, text + room, output == COLOR_FULL_PRECISION ? "c" : "clamp(c, 0.0, 1.0)");
}
