/* The draft's `attributes` and `uniforms`. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/draft.h"
#include "starter/subject.h"

/* A Defold material, which says what feeds each of its shaders' constants. */

/* The text of the material beside the shader's files that names one of them; or "". */
char *material_find(const Subject *subject);

/* As YAML. NULL for a name that it lacks, and for a constant of all zeros, which a script will set. */
char *material_value(const char *material, const char *name, Use use);

/* Binds each input to what the shader or its material states, or else to a guess. Returns whether the shader then
 * reads the test card. */
bool bind_inputs(Draft *draft, const UnboundInputs *inputs);
