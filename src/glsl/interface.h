/* Fitting a translated stage to the rest of its program. SPIRV-Cross writes each declaration on one line, and these
 * lines are rewritten here. */
#pragma once

#include "glsl/source.h"

/* Joins the varyings of the two stages: Vulkan's by location and HLSL's by semantic, or by name if the other stage is
 * plain GLSL. A uniform that the scene does not bind gets the default that the user's text states. It does nothing to
 * a stage that is not translated. */
bool glsl_fit_translated(GlslSource stages[STAGE_COUNT], const Shader *shader, Error *error);
