/* Orbits and spirals: an offset set by age, added to a particle's other motion. */
#pragma once

#include "sim/emitter_plan.h"

/* One particle's draws. */
typedef struct {
    const Path *path;
    uint64_t key;
    Basis basis; /* with the emitter's transform at the birth, unless it is in local space */
    double radius, end_radius, turns, turns_per_second, climb, life;
} Winding;

Winding winding_of(const EmitterPlan *plan, const Store *store, size_t row);
Vec3 winding_offset(const Winding *winding, double age);
Vec3 winding_velocity(const Winding *winding, double age);
