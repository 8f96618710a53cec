/* Converts from the axes that an emitter's particles are simulated in to the world's. In local space the store holds
 * them in the emitter's own axes, and whatever leaves the simulation passes through here. In world space these
 * conversions change nothing. */
#pragma once

#include "sim/emitter_plan.h"

static inline bool plan_is_local(const EmitterPlan *plan)
{
    return plan->emitter->space == SPACE_LOCAL;
}

Pose plan_pose(const EmitterPlan *plan, Ticks time);

/* A particle's place at `time`, in the world. */
Vec3 space_world_position(const EmitterPlan *plan, Ticks time, Vec3 position);

/* The same with its velocity, which gains that of the emitter's own motion there. */
ParticleState space_world_state(const EmitterPlan *plan, Ticks time, ParticleState state);

/* What the transform multiplies a particle's size by: the scale at its birth, or in local space at `time`. */
double space_size_factor(const EmitterPlan *plan, Ticks birth, Ticks time);

/* For local space alone. The particle's rotation is left to the caller. */
void space_carry_particle(const Pose *pose, Particle *particle);
void space_carry_launch(const Pose *pose, Launch *launch);
