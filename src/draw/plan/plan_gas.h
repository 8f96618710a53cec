/* The rows that draw the gas. It goes on the canvas before any particle. Each of those is then veiled by the gas in
 * front of it (materials/veil.glsl), which gives the picture that sorting them into the gas would. */
#pragma once

#include "draw/plan/plan.h"

/* Whether the emitter's particles are veiled. */
bool emitter_is_veiled(const Scene *scene, const Emitter *emitter);

/* The solids' depths must be drawn by then, if there are solids. Adds the veil's inputs to the emitters'. */
void plan_gas(FramePlan *plan, const PlanBuffer *canvas);
