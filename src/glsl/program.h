/* The stages of one program. */
#pragma once

#include "glsl/assemble.h"
#include "glsl/fed_varyings.h"

#define NO_TRANSFORM_FEEDBACK "transform feedback, which emberbake cannot feed; keep such state in one of 'buffers'"

typedef struct {
    GlslSource stages[STAGE_COUNT];
} GlslProgram;

/* There is a recipe for the vertex and for the fragment stage, with the same shader. A built-in vertex stage gains each
 * varying that the scene's fragment shader declares, from an attribute. Free the program even on failure. */
bool glsl_program_assemble(GlslProgram *program, StageRecipe vertex, StageRecipe fragment, Error *error);
void glsl_program_free(GlslProgram *program);

static inline bool glsl_program_has(const GlslProgram *program, ShaderStage stage)
{
    return program->stages[stage].files.count > 0;
}

/* Finds the first use of a name, or of the part of it before any . or [. `place` may be NULL. */
bool glsl_program_find_use(const GlslProgram *program, const char *name, Place *place);

/* "vertex", "geometry" and "fragment". */
extern const char *const STAGE_NAMES[STAGE_COUNT];
