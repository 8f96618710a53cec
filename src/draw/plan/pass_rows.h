/* The scene's own passes and buffers, as rows and buffers of a plan. A buffer is made, and the rows that start it
 * afresh are added, where it is first used. In each function `emitter` is NULL for the scene itself. */
#pragma once

#include "draw/plan/plan.h"

/* Appends the rows of one stage of a list of passes. `picture` may be NULL if none of them reads or writes it. */
void plan_passes(FramePlan *plan, const Emitter *emitter, PassStage stage, PlanBuffer *picture);

/* Whether any pass of that stage does. */
bool passes_use_picture(const Pipeline *pipeline, PassStage stage);

/* Appends what a shader's samplers read. If `picture` is not NULL, it is the last of them. */
void plan_inputs(FramePlan *plan, const Emitter *emitter, const Shader *shader, const PlanBuffer *picture,
                 PlanInputs *inputs);

/* Appends the rows that give a shader its buffers the way up, and the picture with the alpha, that it expects. */
void plan_convert_inputs(FramePlan *plan, const Shader *shader, PlanInputs *inputs);
