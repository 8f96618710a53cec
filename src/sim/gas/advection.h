/* Carrying the gas along its own velocity. */
#pragma once

#include "sim/gas/state.h"

/* Fills the region of `next` with the fields of `state`, `seconds` later. `spares` are fields to work in. */
void gas_advect(const GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                float *const spares[GAS_FIELDS], GasState *next);

/* With the wind's. Outside the grid there is only the wind. */
Vec3 gas_velocity_at(const GasState *state, const GasDomain *domain, Vec3 position);
