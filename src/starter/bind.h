/* Filling in the draft's `attributes` and `uniforms`. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/draft.h"

/* Binds each input to what the shader or its material states, or else to a guess. Returns whether the shader then
 * reads the test card. */
bool bind_inputs(Draft *draft, const UnboundInputs *inputs);
