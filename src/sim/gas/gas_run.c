/* A loop is closed by steering, not by fading one picture into another. The stretch that led up to the join is played
 * again as a guide, in step with the end of each period. The gas is drawn towards it a little at each step: first its
 * flow, so that what it carries falls into the same shapes by itself, and then what difference is left. */
#include "sim/gas/gas_run.h"

#include "sim/gas/advection.h"

struct GasRun {
    GasSolver solver;
    GasState state;
    GasState preview, guide, guide_start; /* each is zero until it is needed */
};

GasRun *gas_run_create(const Scene *scene, Workers *workers)
{
    GasRun *run = memory_allocate(1, sizeof *run);

    run->solver = gas_solver_make(scene, workers);
    run->state = gas_state_make(&run->solver.domain);
    return run;
}

void gas_run_destroy(GasRun *run)
{
    if (run == NULL)
        return;

    GasState *const states[] = {&run->state, &run->preview, &run->guide, &run->guide_start};
    for (size_t i = 0; i < COUNT_OF(states); i++)
        gas_state_free(states[i], &run->solver.domain);
    gas_solver_free(&run->solver);
    free(run);
}

void gas_run_restart(GasRun *run)
{
    gas_state_free(&run->state, &run->solver.domain);
    run->state = gas_state_make(&run->solver.domain);
    run->solver.sources = run->solver.missed = 0;
}

/* The share of the difference to take away in one step, so that it falls smoothly to nothing as `progress` goes from
 * `start` to `end`. */
static float share_to_close(double before, double progress, double start, double end)
{
    double left_before = 1 - maths_smooth_step(start, end, before);
    double left_after = 1 - maths_smooth_step(start, end, progress);

    return left_before > 0 ? (float)(1 - left_after / left_before) : 1;
}

/* `count` is the number of this step within the blend, from 1. */
static bool steer(GasRun *run, const GasStep *step, int64_t count, Error *error)
{
    const GasDomain *domain = &run->solver.domain;
    int64_t steps = run->solver.timeline.gas_blend_steps;
    double before = (double)(count - 1) / (double)steps;
    double progress = (double)count / (double)steps;

    if (count == 1)
        gas_state_copy(&run->guide, domain, &run->guide_start);
    if (!gas_solver_step(&run->solver, &run->guide, step, error))
        return false;
    if (count == steps)
        gas_state_copy(&run->state, domain, &run->guide);
    else
        gas_state_blend(&run->state, domain, &run->guide, share_to_close(before, progress, 0, 0.5),
                        share_to_close(before, progress, 0.3, 1));
    return true;
}

bool gas_run_step(GasRun *run, const GasStep *step, int64_t number, Error *error)
{
    const Timeline *timeline = &run->solver.timeline;
    int64_t since_join = number - timeline->gas_join_step;

    if (!gas_solver_step(&run->solver, &run->state, step, error))
        return false;
    if (timeline->period == 0 || step->to > timeline->stop)
        return true;
    if (since_join == -timeline->gas_blend_steps)
        gas_state_copy(&run->guide_start, &run->solver.domain, &run->state);

    int64_t count =
        (since_join - 1) % timeline->steps_per_period + 1 - timeline->steps_per_period + timeline->gas_blend_steps;
    return since_join <= 0 || count <= 0 || steer(run, step, count, error);
}

bool gas_run_preview(GasRun *run, const GasStep *step, Error *error)
{
    gas_state_copy(&run->preview, &run->solver.domain, &run->state);
    return gas_solver_step(&run->solver, &run->preview, step, error);
}

void gas_run_sample(const GasRun *run, bool of_preview, Volume *volume)
{
    gas_state_sample(of_preview ? &run->preview : &run->state, &run->solver.domain, volume);
    volume->missed_share = run->solver.missed / maths_max(run->solver.sources, 1);
}

Vec3 gas_run_velocity(const GasRun *run, Vec3 position)
{
    return gas_velocity_at(&run->state, &run->solver.domain, position);
}
