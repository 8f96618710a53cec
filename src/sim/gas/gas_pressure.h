/* Pressure: it keeps the gas from piling up, lets it swell where it burns, and turns it aside at walls. */
#pragma once

#include "sim/gas/pressure.h"
#include "sim/gas/state.h"

/* On entry the source holds how fast each cell swells, as a net outflow through its faces in units a second. The other
 * fields of `poisson` are to work in. Past the blocks in use, the air gives way freely. */
void gas_project(GasState *state, const GasDomain *domain, Multigrid *multigrid, const Poisson *poisson);
