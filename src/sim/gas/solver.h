/* One step of the gas: carry it along, feed it, burn it, push it, and let pressure settle the flow. */
#pragma once

#include "sim/gas/body_forces.h"
#include "sim/gas/emission.h"
#include "sim/gas/pressure.h"
#include "sim/gas/solver.h"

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

/* A scene's gas through time: its whole steps, the moments between them, and the blend that closes a loop. */

typedef struct GasRun GasRun;

GasRun *gas_run_create(const Scene *scene, Workers *workers);
void gas_run_destroy(GasRun *run);
void gas_run_restart(GasRun *run);

/* `number` counts the steps from 0. */
bool gas_run_step(GasRun *run, const GasStep *step, int64_t number, Error *error);

/* Takes part of a step on a copy. */
bool gas_run_preview(GasRun *run, const GasStep *step, Error *error);

void gas_run_sample(const GasRun *run, bool of_preview, Volume *volume);

/* After the last whole step. */
Vec3 gas_run_velocity(const GasRun *run, Vec3 position);
