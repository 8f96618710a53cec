/* Whether a stage's inputs and outputs fit the least device. Varyings and uniforms are packed into rows of four numbers
 * as in section 7 of Appendix A of GLSL ES 1.00, which ES 3.00 repeats in its chapter 11. */
#pragma once

#include "glsl/portable_stage.h"

bool portable_check_limits(const PortableStage *stage, Error *error);
