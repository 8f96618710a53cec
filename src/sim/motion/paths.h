/* Orbits and spirals: an offset set by age, added to a particle's other motion. */
#pragma once

#include "sim/emitter_plan.h"

/* The emitter's path, with one particle's draws. */
typedef struct {
    const Path *path;
    uint64_t key;
    Basis basis; /* with the emitter's transform at the birth, unless it is in local space */
    double radius, end_radius, turns, turns_per_second, climb, life;
} ParticlePath;

ParticlePath particle_path_of(const EmitterPlan *plan, const Store *store, size_t row);
Vec3 particle_path_offset(const ParticlePath *drawn, double age);
Vec3 particle_path_velocity(const ParticlePath *drawn, double age);
