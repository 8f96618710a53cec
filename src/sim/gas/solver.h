/* One step of the gas: carry it along, feed it, burn it, push it, and let pressure settle the flow. */
#pragma once

#include "sim/gas/body_forces.h"
#include "sim/gas/emission.h"
#include "sim/gas/pressure.h"

typedef struct {
    Ticks from, to;
    GasSources sources; /* as they are at the end */
} GasStep;

/* It holds nothing of any state between steps, so several states can share one. */
typedef struct {
    GasDomain domain;
    Timeline timeline;
    Turbulence turbulence;
    Multigrid *multigrid;
    GasState spares[2]; /* fields to work in */
    Boxes region;
    double sources, missed; /* summed over the steps so far */
    Arena arena;
} GasSolver;

GasSolver gas_solver_make(const Scene *scene, Workers *workers);
void gas_solver_free(GasSolver *solver);

/* Fails, naming the likeliest key, if the gas comes to cross its whole box in a step. */
bool gas_solver_step(GasSolver *solver, GasState *state, const GasStep *step, Error *error);
