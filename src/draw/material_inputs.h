/* The textures and the uniforms that the materials read, other than the sources. */
#pragma once

#include "draw/plan/plan.h"

/* Adds the textures of the emitter's materials to `inputs`. */
void materials_plan_textures(FramePlan *plan, const Emitter *emitter, PlanInputs *inputs);

/* The values of their uniforms. */
Bindings materials_uniforms(const Scene *scene, const Emitter *emitter, const Blend *blend, Arena *arena);
