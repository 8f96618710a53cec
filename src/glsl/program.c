#include "glsl/program.h"

#include "base/glsl.h"
#include "glsl/interface.h"

#include <string.h>

const char *const STAGE_NAMES[STAGE_COUNT] = {"vertex", "geometry", "fragment"};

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
