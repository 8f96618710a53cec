#include "glsl/interface.h"

#include "base/glsl.h"
#include "glsl/hlsl.h"
#include "glsl/spirv.h"
#include "glsl/stated.h"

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

/* Any lines that were added lie among the declarations, which come first and all stand for the whole file. */
static void finish_edit(Edit *edit)
{
    LineOrigins *lines = &edit->source->lines;

    if (edit->copied == NULL)
        return;
    text_append(&edit->text, edit->copied);

    size_t count = (size_t)place_in_text("", edit->text.data, edit->text.data + edit->text.length).line - 1;
    ARRAY_RESERVE(lines, count);
    memmove(lines->items + count - lines->count, lines->items, lines->count * sizeof *lines->items);
    for (size_t i = 0; i < count - lines->count; i++)
        lines->items[i] = (LineOrigin){.is_generated = true};
    lines->count = count;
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

    for (const char *line = text_string(&source->text); glsl_is_translated(source) && *line != '\0';
         line = string_next_line(line)) {
        const char *end = line + strcspn(line, "[;\n");
        const char *close = line + strcspn(line, ")\n");
        if (!string_starts_with(line, "layout(location") || !string_starts_with(end + strcspn(end, ";\n"), ";\n") ||
            close + 2 >= end)
            continue;

        const char *name = memrchr(close, ' ', (size_t)(end - close));
        const char *type = name != NULL ? memrchr(close, ' ', (size_t)(name - close)) : NULL;
        if (type != NULL && glsl_mentions(copy_between(arena, close, type), storage))
            ARRAY_PUSH(&found,
                       (Varying){line, copy_between(arena, line + strlen("layout("), close),
                                 copy_between(arena, close + 1, type), copy_between(arena, type, name),
                                 copy_between(arena, name, end), copy_between(arena, end, end + strcspn(end, ";\n"))});
    }
    arena_adopt(arena, found.items);
    return found;
}

static const char *semantic_of(const Varying *varying)
{
    return varying->name + (string_starts_with(varying->name, SEMANTIC_OUTPUT) ? strlen(SEMANTIC_OUTPUT) : 0);
}

/* Plain GLSL matches varyings by name. `bound` has the names that the scene feeds. */
static void match_by_name(GlslSource *source, const Varyings *varyings, Bindings bound)
{
    Edit edit = {.source = source};

    FOR_EACH (const Varying, varying, varyings) {
        const char *own = source->language == LANGUAGE_HLSL && bindings_find(bound, varying->name) == NULL
                              ? hlsl_built_in_varying(semantic_of(varying), varying->type)
                              : NULL;
        Text *line = replace_line(&edit, varying->line);

        if (own != NULL)
            text_printf(line, "#define %s %s\n", varying->name, own);
        text_printf(line, "%s %s %s%s;", varying->qualifiers, varying->type, own != NULL ? own : varying->name,
                    varying->length);
    }
    finish_edit(&edit);
}

static const Varying *find_output(const Varyings *outputs, const Varying *input, bool by_semantic)
{
    FOR_EACH (const Varying, output, outputs)
        if (by_semantic ? hlsl_is_semantic(semantic_of(output), input->name)
                        : string_equal(output->place, input->place))
            return output;
    return NULL;
}

static size_t components_of(const Varying *varying)
{
    return varying->length[0] == '\0' && strstr(varying->type, "mat") == NULL
               ? declaration_numbers(&(Declaration){.type = varying->type})
               : 0;
}

/* An input may have fewer components than its output, and is 0 if that is never written. The driver reports any other
 * mismatch. */
static bool match_outputs(GlslSource *fragment, const Varyings *inputs, const GlslSource *vertex,
                          const Varyings *outputs, Error *error)
{
    bool by_semantic = vertex->language == LANGUAGE_HLSL && fragment->language == LANGUAGE_HLSL &&
                       !hlsl_is_for_vulkan(fragment->written.data);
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
        if (output != NULL && input->length[0] == '\0' && glsl_count_mentions(vertex->text.data, output->name) == 1) {
            fragment->unwritten_input = arena_string(&fragment->arena, input->name);
            text_printf(replace_line(&edit, input->line), "%s %s = %s(0);", input->type, input->name, input->type);
        } else if (output != NULL && components_of(input) > 0 && components_of(input) < components_of(output))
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

/* From its keyword to its closing brace; "" for a type that is no struct. */
static const char *struct_named(const char *text, const char *type, Arena *arena)
{
    const char *start = strstr(text, arena_adopt(arena, string_printf("struct %s\n", type)));

    return start != NULL ? copy_between(arena, start, start + strcspn(start, "}")) : "";
}

/* Each stage has its own uniforms in the other languages, and two often share a name such as `ubo`. GLSL wants those to
 * be of one type, unless they are in different blocks. */
static void part_uniforms(GlslSource *fragment, const GlslSource *vertex, Arena *arena)
{
    Declarations own = declarations_find(fragment->text.data);
    Declarations others = declarations_find(vertex->text.data);
    Edit edit = {.source = fragment};

    FOR_EACH (const Declaration, uniform, &own) {
        const char *line = uniform->at - strlen(uniform->type) - strlen("uniform  ");
        bool is_plain = uniform->kind == DECLARED_UNIFORM && line > fragment->text.data &&
                        string_starts_with(line - 1, "\nuniform ") && strstr(uniform->type, "sampler") == NULL;
        const Declaration *other = is_plain ? declarations_named(&others, uniform->name) : NULL;

        if (other != NULL && other->kind == DECLARED_UNIFORM &&
            (!string_equal(uniform->type, other->type) ||
             (declaration_numbers(uniform) == 0 &&
              !string_equal(struct_named(fragment->text.data, uniform->type, arena),
                            struct_named(vertex->text.data, other->type, arena)))))
            text_printf(replace_line(&edit, line),
                        "uniform Fragment_%s { %s %.*s } emberbake_own_%s;\n#define %s emberbake_own_%s.%s",
                        uniform->name, uniform->type, (int)strcspn(uniform->at, "\n"), uniform->at, uniform->name,
                        uniform->name, uniform->name, uniform->name);
    }
    finish_edit(&edit);
    declarations_free(&others);
    declarations_free(&own);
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
    } else if (glsl_is_translated(fragment)) {
        ok = stages[GEOMETRY_STAGE].files.count > 0 || match_outputs(fragment, &inputs, vertex, &outputs, error);
        part_uniforms(fragment, vertex, &arena);
    }
    for (GlslSource *stage = stages; ok && stage < stages + STAGE_COUNT; stage++)
        if (glsl_is_translated(stage))
            state_defaults(stage, shader);
    arena_free(&arena);
    return ok;
}
