/* Rows of the plan that run a fragment shader on each pixel of their target. */
#pragma once

#include "render/context.h"

/* Free `bound` even on failure. */
bool image_pass_connect(BoundProgram *bound, RenderContext *context, const PlanPass *pass, Error *error);

/* `uniforms` holds all but the samplers. */
void image_pass_run(const BoundProgram *bound, RenderContext *context, const PlanPass *pass, UniformValues *uniforms);
