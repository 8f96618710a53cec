#include "glsl/interface.h"

#include "base/glsl.h"
#include "glsl/spirv.h"
#include "glsl/stated.h"

#include <ctype.h>
#include <string.h>

/* A line such as `layout(location = 1) flat in vec2 name[3];`. */
typedef struct {
    const char *line;
    const char *place;      /* what stands in the brackets of its layout */
    const char *qualifiers; /* between that and the type, such as "flat in" */
    const char *type, *name;
    const char *length; /* "[3]", or "" */
} Varying;

typedef ARRAY(Varying) Varyings;

/* A text with some of its lines replaced, in order. */
typedef struct {
    GlslSource *source;
    const char *copied; /* how far */
    Text text;
} Edit;

/* Returns the text that the line's replacement is to be appended to. */
static Text *replace_line(Edit *edit, const char *line)
{
    edit->copied = edit->copied != NULL ? edit->copied : edit->source->text.data;
    text_append_bytes(&edit->text, edit->copied, (size_t)(line - edit->copied));
    edit->copied = line + strcspn(line, "\n");
    return &edit->text;
}

static void finish_edit(Edit *edit)
{
    if (edit->copied == NULL)
        return;
    text_append(&edit->text, edit->copied);
    text_free(&edit->source->text);
    edit->source->text = edit->text;
}

static const char *copy_between(Arena *arena, const char *start, const char *end)
{
    return arena_adopt(arena, string_trimmed(start, (size_t)(end - start)));
}

static Varyings find_varyings(const GlslSource *source, const char *storage, Arena *arena)
{
    Varyings found = {0};

    for (const char *line = text_string(&source->text); glsl_is_translated(source) && *line != '\0'; line = string_next_line(line)) {
        const char *end = line + strcspn(line, "[;\n");
        const char *close = line + strcspn(line, ")\n");
        if (!string_starts_with(line, "layout(location") || *end == '\n' || close + 2 >= end)
            continue;

        const char *name = memrchr(close, ' ', (size_t)(end - close));
        const char *type = name != NULL ? memrchr(close, ' ', (size_t)(name - close)) : NULL;
        if (type != NULL && glsl_mentions(copy_between(arena, close, type), storage))
            ARRAY_PUSH(&found, (Varying){line, copy_between(arena, line + strlen("layout("), close),
                                         copy_between(arena, close + 1, type), copy_between(arena, type, name),
                                         copy_between(arena, name, end), copy_between(arena, end, end + strcspn(end, ";\n"))});
    }
    arena_adopt(arena, found.items);
    return found;
}

/* TEXCOORD is TEXCOORD0. */
static bool is_semantic(const char *name, const char *semantic)
{
    name += string_starts_with(name, SEMANTIC_OUTPUT) ? strlen(SEMANTIC_OUTPUT) : 0;

    size_t word = strcspn(name, "0123456789");
    return word == strcspn(semantic, "0123456789") && strncmp(name, semantic, word) == 0 &&
           strtol(name + word, NULL, 10) == strtol(semantic + word, NULL, 10);
}

/* The built-in stages' varying that stands for an HLSL semantic, or NULL. */
static const char *built_in_varying(const GlslSource *source, const Varying *varying)
{
    if (source->language != LANGUAGE_HLSL)
        return NULL;
    if (is_semantic(varying->name, "TEXCOORD") && string_equal(varying->type, "vec2"))
        return "v_uv";
    return is_semantic(varying->name, "COLOR") && string_equal(varying->type, "vec4") ? "v_color" : NULL;
}

/* Plain GLSL matches varyings by name. `bound` has the names that the scene feeds. */
static void match_by_name(GlslSource *source, const Varyings *varyings, Bindings bound)
{
    Edit edit = {.source = source};

    FOR_EACH (const Varying, varying, varyings) {
        const char *own = bindings_find(bound, varying->name) == NULL ? built_in_varying(source, varying) : NULL;
        Text *line = replace_line(&edit, varying->line);

        if (own != NULL)
            text_printf(line, "#define %s %s\n", varying->name, own);
        text_printf(line, "%s %s %s%s;", varying->qualifiers, varying->type, own != NULL ? own : varying->name, varying->length);
        if (own != NULL) { /* the text has gained a line, among those that stand for the whole file */
            ARRAY_PUSH(&source->lines, (LineOrigin){0});
            memmove(source->lines.items + 1, source->lines.items, (source->lines.count - 1) * sizeof(LineOrigin));
        }
    }
    finish_edit(&edit);
}

static const Varying *find_output(const Varyings *outputs, const Varying *input, bool by_semantic)
{
    FOR_EACH (const Varying, output, outputs)
        if (by_semantic ? is_semantic(output->name, input->name) : string_equal(output->place, input->place))
            return output;
    return NULL;
}

static size_t components_of(const Varying *varying)
{
    return varying->length[0] == '\0' && strstr(varying->type, "mat") == NULL
               ? declaration_numbers(&(Declaration){.type = varying->type})
               : 0;
}

/* An input may have fewer components than its output. The driver reports any other mismatch. */
static bool match_outputs(GlslSource *fragment, const Varyings *inputs, const GlslSource *vertex,
                          const Varyings *outputs, Error *error)
{
    bool by_semantic = vertex->language == LANGUAGE_HLSL && fragment->language == LANGUAGE_HLSL;
    Edit edit = {.source = fragment};

    FOR_EACH (const Varying, input, inputs) {
        const Varying *output = find_output(outputs, input, by_semantic);
        Place place = shader_place(fragment->files.items[0].shader, 0, 0);

        if (output == NULL && by_semantic) {
            glsl_find_use(fragment, input->name, strlen(input->name), &place);
            text_free(&edit.text);
            return FAIL_AT(error, place, "%s has no output %s, which this reads; add one there",
                           vertex->files.items[0].shader.name, input->name);
        }
        if (output != NULL && components_of(input) > 0 && components_of(input) < components_of(output))
            text_printf(replace_line(&edit, input->line), "layout(%s) %s %s emberbake_%s; %s %s = %s(emberbake_%s);",
                        output->place, input->qualifiers, output->type, input->name, input->type, input->name,
                        input->type, input->name);
        else if (output != NULL)
            text_printf(replace_line(&edit, input->line), "layout(%s) %s %s %s%s;", output->place, input->qualifiers,
                        input->type, input->name, input->length);
    }
    finish_edit(&edit);
    return true;
}

/* glslang drops the first value of an HLSL uniform, as in `float3 tint = {1, 0.5, 0};`. It is rewritten as GLSL. */
static StatedValue default_of(const char *written, const Declarations *declared, const Declaration *uniform)
{
    const Declaration *own = declarations_named(declared, uniform->name);
    Declaration stated = *uniform;

    stated.at = own != NULL ? own->at : glsl_find_name(written, uniform->name, strlen(uniform->name));
    if (stated.at == NULL)
        return (StatedValue){0};

    const char *sign = stated.at + strcspn(stated.at, "=;,/");
    if (*sign != '=')
        return stated_default(written, &stated);

    char *line = string_printf("%s = %.*s;", uniform->name, (int)strcspn(sign + 1, ";"), sign + 1);
    for (char *brace = strpbrk(line, "{}"); brace != NULL; brace = strpbrk(brace, "{}"))
        *brace = *brace == '{' ? '(' : ')';
    stated.at = line;
    stated.has_initializer = true;

    StatedValue value = stated_default(line, &stated);
    free(line);
    return value;
}

static void state_defaults(GlslSource *source, const Shader *shader)
{
    Declarations uniforms = declarations_find(source->text.data);
    Declarations written = {0};
    Edit edit = {.source = source};

    FOR_EACH (const Declaration, uniform, &uniforms) {
        const char *end = uniform->at + strlen(uniform->name);
        if (uniform->kind != DECLARED_UNIFORM || !string_starts_with(end, ";\n") || declaration_numbers(uniform) == 0 ||
            bindings_find(shader->uniforms, uniform->name) != NULL)
            continue;
        if (written.count == 0)
            written = declarations_find(source->written.data);

        StatedValue value = default_of(source->written.data, &written, uniform);
        Text *line = value.count > 0 ? replace_line(&edit, end) : NULL;
        for (size_t i = 0; i < value.count; i++) {
            text_append(line, i > 0 ? ", " : "; // = (");
            text_append_number(line, value.numbers[i]);
            text_append(line, i + 1 < value.count ? "" : ")");
        }
    }
    finish_edit(&edit);
    declarations_free(&written);
    declarations_free(&uniforms);
}

bool glsl_fit_translated(GlslSource stages[STAGE_COUNT], const Shader *shader, Error *error)
{
    GlslSource *vertex = &stages[VERTEX_STAGE];
    GlslSource *fragment = &stages[FRAGMENT_STAGE];
    Arena arena = {0};
    Varyings outputs = find_varyings(vertex, "out", &arena);
    Varyings inputs = find_varyings(fragment, "in", &arena);
    bool ok = true;

    if (glsl_is_translated(vertex) != glsl_is_translated(fragment)) {
        match_by_name(vertex, &outputs, (Bindings){0});
        match_by_name(fragment, &inputs, shader->attributes);
    } else if (stages[GEOMETRY_STAGE].files.count == 0) {
        ok = match_outputs(fragment, &inputs, vertex, &outputs, error);
    }
    for (GlslSource *stage = stages; ok && stage < stages + STAGE_COUNT; stage++)
        if (glsl_is_translated(stage))
            state_defaults(stage, shader);
    arena_free(&arena);
    return ok;
}
