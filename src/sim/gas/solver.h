/* The gas through time. A GasSolver takes one step: advection, sources, vorticity confinement, burning, body forces and
 * pressure. A GasRun holds a scene's gas from step to step, reaches the times between steps, and closes a loop. */
#pragma once

#include "sim/gas/stages.h"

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
    double sources, missed; /* how many there were, and how many did not reach the gas, over all steps so far */
    Arena arena;
} GasSolver;

GasSolver gas_solver_make(const Scene *scene, Workers *workers);
void gas_solver_free(GasSolver *solver);

/* Fails, naming the likeliest key, if the gas comes to cross its whole box in a step. */
bool gas_solver_step(GasSolver *solver, GasState *state, const GasStep *step, Error *error);

typedef struct GasRun GasRun;

GasRun *gas_run_create(const Scene *scene, Workers *workers);
void gas_run_destroy(GasRun *run);
void gas_run_restart(GasRun *run);

/* `number` counts the steps from 0. */
bool gas_run_step(GasRun *run, const GasStep *step, int64_t number, Error *error);

/* Takes part of a step on a copy. */
bool gas_run_partial_step(GasRun *run, const GasStep *step, Error *error);

/* From the last partial step, or else from the last whole one. */
void gas_run_sample(const GasRun *run, bool is_partial, Volume *volume);

/* After the last whole step. */
Vec3 gas_run_velocity(const GasRun *run, Vec3 position);
