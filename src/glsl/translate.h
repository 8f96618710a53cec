/* Turning a stage in another language into GLSL that the driver takes. HLSL and Vulkan's GLSL go through glslang to
 * SPIR-V, and that goes through SPIRV-Cross. A command that `--translate` names may come first. */
#pragma once

#include "glsl/source.h"

/* The source's text is replaced, and each new line has the origin of the one that it was made from. */
bool glsl_translate(GlslSource *source, const StageRecipe *recipe, Error *error);
