/* Forces and flows. To add one: a ForceType, its rows in motion_fields.c, a ForceField, and a row of FORCE_KINDS. */
#pragma once

#include "sim/motion/force_plan.h"

typedef LIST_OF(ForcePlan) ForcePlans;

/* `key` is the emitter's. */
ForcePlans force_plans_create(Arena *arena, const Emitter *emitter, const Timeline *timeline, uint64_t key,
                              const struct GasRun *gas);

/* Whether anything but its own velocity moves a particle from place to place, its path aside. */
bool forces_carry(const Emitter *emitter);

/* How fast position and velocity change. With `acceleration` NULL, only the first is worked out. */
void forces_evaluate(const Emitter *emitter, ForcePlans plans, const Probe *probe, Lanes *restrict velocity,
                     Lanes *restrict acceleration);

/* The velocity after a `kick`. */
Vec3 force_kick(const ForcePlan *plan, uint64_t key, Vec3 velocity);
