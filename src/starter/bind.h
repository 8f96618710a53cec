/* Filling in the draft's `attributes` and `uniforms`. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/draft.h"

/* Gives the draft an entry for each input that lacks one, and for each uniform that is declared but not used. The value
 * is that among the `earlier` guesses, which may be NULL; or what a material states; or else a guess. Returns whether
 * the shader then reads the test card. */
bool bind_inputs(Draft *draft, ShaderInputs *inputs, const Entries *earlier);

/* If a Shadertoy shader failed to compile by reading a channel with a vec3, binds that to a cube map or a volume,
 * unless the earlier guesses say that it was neither. Returns whether it did. */
bool bind_cube_channel(Draft *draft, const Error *error, const Entries *earlier);
