/* The GLSL that SPIRV-Cross makes of a prepared module, with its inputs under their own names. */
#pragma once

#include "glsl/spirv.h"

/* Each member of a uniform block that the code reads becomes a plain uniform, on a line of its own. A texture becomes
 * one sampler2D, whichever samplers read it. A name that GLSL keeps for itself gains an underscore at its end. */
char *spirv_text_restore(const char *text, const SpirvModule *module);
