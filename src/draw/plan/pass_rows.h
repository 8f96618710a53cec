/* The built-in passes, as rows of a plan. The type TYPE is drawn by shaders/passes/TYPE.frag, which says what it needs:
 *
 *   #pragma separable    It runs twice, with u_direction across and then down.
 *   #pragma steps A B    It runs with A defined, then with B, and last with neither. Each step reads the one before as
 *                        u_source, any earlier one as u_step_a, and the picture as u_original.
 *   u_unflattened        The picture as it was before the last `threshold`, if there was one.
 *   u_balls              With BALLS, the normals of an emitter's sprites as balls; see shaders/ball.frag.
 *   u_KEY                Each key of its type, with lengths in texels. A curve or a palette is a texture of one row,
 *                        u_KEY_count wide. u_has_KEY says whether the scene gives the key. */
#pragma once

#include "draw/plan/plan.h"

/* One stage of a list of passes, as far as it has been planned. */
typedef struct {
    FramePlan *plan;
    const Emitter *emitter; /* NULL for the scene's own */
    const Pipeline *pipeline;
    PlanBuffer *picture;
    const PlanBuffer *unflattened; /* NULL until a threshold has kept one */
    const PlanBuffer *balls;       /* NULL unless the pass in hand reads them */
    int cell;                      /* the side of the squares that the picture now consists of, in texels; or 0 */
} PassChain;

/* Appends what must happen to the picture before a pass of any type, once however often that repeats. */
void built_ins_prepare(PassChain *chain, const Pass *pass);

/* Appends the rows of a built-in pass, and returns the last, which draws into `target`. */
PlanPass *built_ins_add(PassChain *chain, const Pass *pass, PlanBuffer *target);

/* Notes what a pass of any type has done to the picture. */
void built_ins_follow(PassChain *chain, const Pass *pass);

/* The scene's own passes and buffers, as rows and buffers of a plan. A buffer is made, and the rows that start it
 * afresh are added, where it is first used. In each function `emitter` is NULL for the scene itself. */

/* Appends the rows of one stage of a list of passes. `picture` may be NULL if none of them reads or writes it. */
void plan_passes(FramePlan *plan, const Emitter *emitter, PassStage stage, PlanBuffer *picture);

/* Whether any pass of that stage does. */
bool passes_use_picture(const Pipeline *pipeline, PassStage stage);

/* Appends what a shader's samplers read. If `picture` is not NULL, it is the last of them. */
void plan_inputs(FramePlan *plan, const Emitter *emitter, const Shader *shader, const PlanBuffer *picture,
                 PlanInputs *inputs);

/* Appends the rows that give a shader its buffers the way up, and the picture with the alpha, that it expects. */
void plan_convert_inputs(FramePlan *plan, const Shader *shader, PlanInputs *inputs);
