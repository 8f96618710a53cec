/* Rows of the plan that draw the solids. */
#pragma once

#include "draw/primitives/solids.h"
#include "render/context.h"

/* `bound` has solid.vert and solid.frag. */
void solid_pass_run(const BoundProgram *bound, RenderContext *context, const PlanPass *pass, const Solids *solids,
                    const Frame *frame);
