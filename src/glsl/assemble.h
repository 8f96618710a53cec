/* Joining the parts of one stage. */
#pragma once

#include "glsl/source.h"

/* Whether the shader or its dialect gives the stage. `shader` may be NULL. */
bool shader_gives_stage(const Shader *shader, ShaderStage stage);

/* In order: the #version, the #extensions, the defines, the preludes, the main file with what it includes, and the
 * dialect's ending. Text in another language is then translated. Free the source even on failure. */
bool glsl_assemble(GlslSource *source, const StageRecipe *recipe, Error *error);
