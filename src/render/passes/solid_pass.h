/* Rows of the plan that draw the solids. */
#pragma once

#include "draw/primitives/solids.h"
#include "render/context.h"

/* Free `bound` even on failure. */
bool solid_pass_connect(BoundProgram *bound, RenderContext *context, Error *error);

void solid_pass_run(const BoundProgram *bound, RenderContext *context, const PlanPass *pass, const Solids *solids,
                    const Frame *frame);
