/* Solves Poisson's equation on the gas's grid: conjugate gradients, with a multigrid V-cycle to precondition them
 * (A. McAdams, E. Sifakis and J. Teran, 2010). A coarse cell is the sum of its children, so walls of any shape work. */
#pragma once

#include "sim/gas/grid.h"
#include "sim/gas/pressure.h"
#include "sim/gas/state.h"

typedef struct Multigrid Multigrid;

Multigrid *multigrid_create(const Grid *grid, Workers *workers);
void multigrid_destroy(Multigrid *multigrid);

enum { POISSON_SPARES = 4 };

/* In each cell with a diagonal above 0: diagonal x solution - the sum of its neighbours' solutions = source. In any
 * other, the source and the solution are 0. Every field must be 0 outside the region. */
typedef struct {
    const Boxes *region;
    float *diagonal;
    float *source; /* is left holding what was not met */
    float *solution;
    float *spares[POISSON_SPARES];
} Poisson;

/* Until what is not met has a thousandth of the source's root mean square, or for a fixed greatest number of rounds. */
void multigrid_solve(Multigrid *multigrid, const Poisson *poisson);

/* Pressure: it keeps the gas from piling up, lets it swell where it burns, and turns it aside at walls. */

/* On entry the source holds how fast each cell swells, as a net outflow through its faces in units a second. The other
 * fields of `poisson` are to work in. Past the blocks in use, the air gives way freely. */
void gas_project(GasState *state, const GasDomain *domain, Multigrid *multigrid, const Poisson *poisson);
