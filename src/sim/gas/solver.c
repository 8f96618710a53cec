#include "sim/gas/solver.h"

#include "base/random.h"

GasSolver gas_solver_make(const Scene *scene, Workers *workers)
{
    GasSolver solver = {.domain = gas_domain_make(scene, workers), .timeline = timeline_of(scene)};

    solver.turbulence = turbulence_make(&solver.arena, &solver.domain, &solver.timeline,
                                        random_key_for_name((uint64_t)scene->seed, "gas.turbulence"));
    solver.multigrid = multigrid_create(&solver.domain.grid, workers);
    for (size_t i = 0; i < COUNT_OF(solver.spares); i++)
        solver.spares[i] = gas_state_make(&solver.domain);
    return solver;
}

void gas_solver_free(GasSolver *solver)
{
    for (size_t i = 0; i < COUNT_OF(solver->spares); i++)
        gas_state_free(&solver->spares[i], &solver->domain);
    multigrid_destroy(solver->multigrid);
    gas_domain_free(&solver->domain);
    free(solver->region.items);
    arena_free(&solver->arena);
}

/* The blocks in use reach past the gas by as far as it can travel in the step, and by a share of the box. That is room
 * for the air that it pushes aside, and is the same in the world on any grid. */
static void choose_blocks(GasSolver *solver, GasState *state, const GasStep *step, double seconds)
{
    const double room = 0.06;
    const GasDomain *domain = &solver->domain;
    double travel = (state->top_speed + vec3_length(vec3_load(domain->wind))) * seconds / domain->cell;
    double reach = maths_clamp(travel + GRID_BORDER, room * domain->gas->cells, domain->gas->cells);
    Blocks *wanted = &state->occupied; /* the step ends by finding those afresh */

    solver->sources += (double)step->sources.count;
    solver->missed += (double)gas_sources_mark(&step->sources, domain, seconds, wanted);
    blocks_grow(wanted, (int)ceil(reach / GAS_BLOCK));
    gas_state_use(state, domain, wanted);
    for (size_t i = 0; i < COUNT_OF(solver->spares); i++)
        gas_state_use(&solver->spares[i], domain, wanted);
    blocks_find_region(wanted, NULL, &domain->grid, &solver->region);
}

/* A key that may be to blame for a blow-up. */
typedef struct {
    double speed; /* that it could account for */
    const Node *owner;
    const char *key;
} Cause;

static void consider(Cause *likeliest, Cause other)
{
    if (other.speed > likeliest->speed)
        *likeliest = other;
}

static bool fail_blown_up(const GasSolver *solver, const GasStep *step, double limit, Error *error)
{
    const Gas *gas = solver->domain.gas;
    double side = gas_longest_side(gas);
    double fuel = 1;
    double heat = 1;
    Cause likeliest = {vec3_length(gas->wind), gas->source, "wind"};

    FOR_EACH (const GasSource, source, &step->sources) {
        const GasEmission *feeds = source->feeds;

        fuel = maths_max(fuel, feeds->fuel);
        heat = maths_max(heat, feeds->heat + feeds->fuel);
        consider(&likeliest, (Cause){feeds->velocity * vec3_length(vec3_load(source->particle.velocity)), feeds->source,
                                     "velocity"});
    }

    double step_rate = limit / side;
    consider(&likeliest, (Cause){sqrt(2 * fabs(gas->buoyancy) * heat * side), gas->source, "buoyancy"});
    consider(&likeliest, (Cause){sqrt(2 * gas->turbulence * side), gas->source, "turbulence"});
    consider(&likeliest,
             (Cause){gas->expansion * fuel * maths_min(gas->burning, step_rate) * side / 6, gas->source, "expansion"});
    consider(&likeliest, (Cause){gas->swirl * gas->swirl * side / 30, gas->source, "swirl"});
    return FAIL_AT(
        error, node_place_of(likeliest.owner, likeliest.key),
        "the gas blew up at %.6g s: it crosses its whole box in one step; lower '%s'%s, or raise 'step_rate'",
        ticks_to_seconds(step->to), likeliest.key, likeliest.owner != gas->source ? " of 'feeds'" : "");
}

bool gas_solver_step(GasSolver *solver, GasState *state, const GasStep *step, Error *error)
{
    const GasDomain *domain = &solver->domain;
    const Boxes *region = &solver->region;
    double seconds = ticks_to_seconds(step->to - step->from);
    float **spare = solver->spares[0].fields;
    float **more = solver->spares[1].fields;

    choose_blocks(solver, state, step, seconds);
    gas_advect(state, domain, region, seconds, more, &solver->spares[0]);
    for (int field = 0; field < GAS_FIELDS; field++) {
        float *earlier = state->fields[field];

        state->fields[field] = spare[field];
        spare[field] = earlier;
    }

    gas_sources_feed(&step->sources, domain, seconds, state);
    if (domain->gas->swirl > 0)
        gas_confine_vorticity(state, domain, region, seconds,
                              (float *const[]){spare[0], spare[1], spare[2], spare[3], more[0], more[1], more[2]});

    const Poisson poisson = {region, more[0], more[1], more[2], {spare[0], spare[1], spare[2], spare[3]}};
    gas_burn(state, domain, region, seconds, poisson.source);
    gas_apply_forces(state, domain, region, seconds, &solver->turbulence, timeline_clock(&solver->timeline, step->to));
    gas_project(state, domain, solver->multigrid, &poisson);
    gas_state_survey(state, domain, region);

    double limit = gas_longest_side(domain->gas) / ticks_to_seconds(solver->timeline.step);
    return state->top_speed + vec3_length(vec3_load(domain->wind)) <= limit ||
           fail_blown_up(solver, step, limit, error);
}

/* A loop is closed by steering, not by fading one picture into another. The stretch that led up to the join is played
 * again as a guide, in step with the end of each period. The gas is drawn towards it a little at each step: first its
 * flow, so that what it carries falls into the same shapes by itself, and then what difference is left. */

struct GasRun {
    GasSolver solver;
    GasState state;
    GasState partial, guide, guide_start; /* each is zero until it is needed */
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

    GasState *const states[] = {&run->state, &run->partial, &run->guide, &run->guide_start};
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

bool gas_run_partial_step(GasRun *run, const GasStep *step, Error *error)
{
    gas_state_copy(&run->partial, &run->solver.domain, &run->state);
    return gas_solver_step(&run->solver, &run->partial, step, error);
}

void gas_run_sample(const GasRun *run, bool is_partial, Volume *volume)
{
    gas_state_sample(is_partial ? &run->partial : &run->state, &run->solver.domain, volume);
    volume->missed_share = run->solver.missed / maths_max(run->solver.sources, 1);
}

Vec3 gas_run_velocity(const GasRun *run, Vec3 position)
{
    return gas_velocity_at(&run->state, &run->solver.domain, position);
}
