#include "glsl/program.h"

#include "base/glsl.h"
#include "glsl/declarations.h"
#include "glsl/interface.h"

#include <string.h>

const char *const STAGE_NAMES[STAGE_COUNT] = {"vertex", "geometry", "fragment"};

/* A dialect's macro for a type, such as LÖVE's `number`, is not known in the built-in stage. */
static const char *float_type(const Declaration *declaration)
{
    static const char *const types[] = {"float", "vec2", "vec3", "vec4"};

    for (size_t i = 0; i < COUNT_OF(types) && !declaration->is_array; i++)
        if (string_equal(declaration->type, types[i]))
            return types[i];
    return string_equal(declaration->type, "number") ? "float" : NULL;
}

/* The built-in stage's own varying of the same name gives way to one that the scene binds. */
static void feed_varyings(GlslSource *vertex, const GlslSource *fragment, const Shader *shader)
{
    Declarations wanted = declarations_find(fragment->text.data);
    Declarations built_in = declarations_find(vertex->text.data);
    Declarations fed = {0};
    Text before = {0};
    Text declarations = {0};
    Text assignments = {0};

    FOR_EACH (const Declaration, varying, &wanted) {
        const char *name = varying->name;
        bool is_written =
            glsl_mentions(vertex->text.data, name) && (string_equal(name, "v_uv") || string_equal(name, "v_color"));

        if ((varying->kind != DECLARED_VARYING && varying->kind != DECLARED_IN) || float_type(varying) == NULL ||
            declarations_named(&fed, name) != NULL || glsl_count_mentions(fragment->text.data, name) < 2 ||
            (is_written && bindings_find(shader->attributes, name) == NULL))
            continue;

        ARRAY_PUSH(&fed, *varying);
        if (declarations_named(&built_in, name) != NULL)
            text_printf(&before, "#define %s " OWN_PREFIX "unused_%s\n", name, name);
        text_printf(&declarations, "#undef %s\nattribute %s " VARYING_FEED_PREFIX "%s;\n%s %s %s;\n", name,
                    float_type(varying), name,
                    varying->is_flat && version_has_in_and_out(vertex->version) ? "flat out" : "varying",
                    float_type(varying), name);
        text_printf(&assignments, "%s = " VARYING_FEED_PREFIX "%s; ", name, name);
    }
    if (assignments.length > 0) {
        LineOrigin origin = {.line = 1, .is_generated = true};

        text_append(&before, "#define main " OWN_PREFIX "main\n");
        text_printf(&declarations, "#undef main\nvoid main() { " OWN_PREFIX "main(); %s}\n", assignments.data);
        glsl_insert_lines(vertex, glsl_preamble_length(vertex->text.data), before.data, origin);
        glsl_append_lines(vertex, declarations.data, declarations.length, &origin);
    }
    text_free(&before);
    text_free(&declarations);
    text_free(&assignments);
    declarations_free(&fed);
    declarations_free(&built_in);
    declarations_free(&wanted);
}

/* Only desktop GLSL can ask for it in a shader's text. */
static bool refuse_transform_feedback(const GlslProgram *program, Error *error)
{
    static const char *const words[] = {"xfb_buffer", "xfb_offset"};

    for (const GlslSource *stage = program->stages; stage < program->stages + STAGE_COUNT; stage++) {
        for (size_t i = 0; version_is_desktop(stage->version) && i < COUNT_OF(words); i++) {
            const char *use = glsl_find_name(text_string(&stage->text), words[i], strlen(words[i]));

            if (use != NULL)
                return FAIL_CANNOT_FEED(error, glsl_place_of(stage, use), "this asks for " NO_TRANSFORM_FEEDBACK);
        }
    }
    return true;
}

bool glsl_program_assemble(GlslProgram *program, StageRecipe vertex, StageRecipe fragment, Error *error)
{
    GlslSource *stages = program->stages;
    const StageRecipe geometry = {.set = vertex.set, .stage = GEOMETRY_STAGE, .shader = vertex.shader};

    vertex.stage = VERTEX_STAGE;
    fragment.stage = FRAGMENT_STAGE;
    if (!glsl_assemble(&stages[VERTEX_STAGE], &vertex, error) ||
        !glsl_assemble(&stages[GEOMETRY_STAGE], &geometry, error) ||
        !glsl_assemble(&stages[FRAGMENT_STAGE], &fragment, error) || !glsl_fit_translated(stages, vertex.shader, error))
        return false;
    if (!shader_gives_stage(vertex.shader, VERTEX_STAGE) && shader_gives_stage(vertex.shader, FRAGMENT_STAGE))
        feed_varyings(&stages[VERTEX_STAGE], &stages[FRAGMENT_STAGE], vertex.shader);
    return refuse_transform_feedback(program, error);
}

void glsl_program_free(GlslProgram *program)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        glsl_source_free(&program->stages[stage]);
}

bool glsl_program_find_use(const GlslProgram *program, const char *name, Place *place)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (glsl_find_use(&program->stages[stage], name, strcspn(name, ".["), place))
            return true;
    return false;
}
