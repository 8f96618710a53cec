#include "sim/gas/solver.h"

#include "base/random.h"
#include "sim/gas/advection.h"
#include "sim/gas/gas_pressure.h"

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

typedef struct {
    double speed; /* that it could account for */
    const Node *owner;
    const char *key;
} Suspect;

static void consider(Suspect *prime, Suspect other)
{
    if (other.speed > prime->speed)
        *prime = other;
}

static bool fail_blown_up(const GasSolver *solver, const GasStep *step, double limit, Error *error)
{
    const Gas *gas = solver->domain.gas;
    double side = gas_longest_side(gas);
    double fuel = 1;
    double heat = 1;
    Suspect prime = {vec3_length(gas->wind), gas->source, "wind"};

    FOR_EACH (const GasSource, source, &step->sources) {
        const Feeds *feeds = source->feeds;

        fuel = maths_max(fuel, feeds->fuel);
        heat = maths_max(heat, feeds->heat + feeds->fuel);
        consider(&prime, (Suspect){feeds->velocity * vec3_length(vec3_load(source->particle.velocity)), feeds->source,
                                   "velocity"});
    }

    double pace = limit / side; /* steps a second */
    consider(&prime, (Suspect){sqrt(2 * fabs(gas->buoyancy) * heat * side), gas->source, "buoyancy"});
    consider(&prime, (Suspect){sqrt(2 * gas->turbulence * side), gas->source, "turbulence"});
    consider(&prime,
             (Suspect){gas->expansion * fuel * maths_min(gas->burning, pace) * side / 6, gas->source, "expansion"});
    consider(&prime, (Suspect){gas->swirl * gas->swirl * side / 30, gas->source, "swirl"});
    return FAIL_AT(
        error, node_place_of(prime.owner, prime.key),
        "the gas blew up at %.6g s: it crosses its whole box in one step; lower '%s'%s, or raise 'step_rate'",
        ticks_to_seconds(step->to), prime.key, prime.owner != gas->source ? " of 'feeds'" : "");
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
        gas_swirl(state, domain, region, seconds,
                  (float *const[]){spare[0], spare[1], spare[2], spare[3], more[0], more[1], more[2]});

    const Poisson poisson = {region, more[0], more[1], more[2], {spare[0], spare[1], spare[2], spare[3]}};
    gas_burn(state, domain, region, seconds, poisson.source);
    gas_push(state, domain, region, seconds, &solver->turbulence, timeline_clock(&solver->timeline, step->to));
    gas_project(state, domain, solver->multigrid, &poisson);
    gas_state_survey(state, domain, region);

    double limit = gas_longest_side(domain->gas) / ticks_to_seconds(solver->timeline.step);
    return state->top_speed + vec3_length(vec3_load(domain->wind)) <= limit ||
           fail_blown_up(solver, step, limit, error);
}
