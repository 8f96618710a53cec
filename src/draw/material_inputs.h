/* The textures and the uniforms that the materials read, other than the sources. */
#pragma once

#include "draw/plan/plan.h"
#include "scene/model/look.h"

/* The built-in noise of a dissolve. */

enum { PATTERN_SIDE = 256 };

/* PATTERN_SIDE x PATTERN_SIDE numbers that tile. They are spread evenly from 0 to 1, so the share of them below a level
 * is that level. Free the result. */
double *pattern_make(NoisePattern pattern, Extent blotches, int octaves);

/* Adds the textures of the emitter's materials to `inputs`. */
void materials_plan_textures(FramePlan *plan, const Emitter *emitter, PlanInputs *inputs);

/* The values of their uniforms. */
Bindings materials_uniforms(const Scene *scene, const Emitter *emitter, const Blend *blend, Arena *arena);
