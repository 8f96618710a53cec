/* A scene's gas through time: its whole steps, the moments between them, and the blend that closes a loop. */
#pragma once

#include "sim/gas/solver.h"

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
