/* The stages that solver.c puts together into one step of the gas. Each has a file of its own. */
#pragma once

#include "scene/model/timeline.h"
#include "sim/gas/state.h"
#include "sim/particles.h"

/* advection.c carries the gas along its own velocity. */

/* Fills the region of `next` with the fields of `state`, `seconds` later. `spares` are fields to work in. */
void gas_advect(const GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                float *const spares[GAS_FIELDS], GasState *next);

/* It includes the wind. Outside the grid there is only the wind. */
Vec3 gas_velocity_at(const GasState *state, const GasDomain *domain, Vec3 position);

/* emission.c makes particles sources of the gas. */

typedef struct {
    const GasEmission *feeds;
    Particle particle;
} GasSource;

typedef ARRAY(GasSource) GasSources;

/* Appends the group's visible particles. */
void gas_sources_add(GasSources *sources, const GasEmission *feeds, const ParticleGroup *group);

/* Flags the blocks that the sources have passed through in the last `seconds`. Returns how many of the sources
 * are now wholly outside the box, or within a collider. */
size_t gas_sources_mark(const GasSources *sources, const GasDomain *domain, double seconds, Blocks *blocks);

/* Raises the gas to the sources' amounts along their paths. The blocks there must be in use. */
void gas_sources_feed(const GasSources *sources, const GasDomain *domain, double seconds, GasState *state);

/* body_forces.c acts on the gas where it is: burning, cooling, and the forces that lift and stir it. */

enum { TURBULENCE_WAVES = 12 }; /* for each axis of the force */

typedef struct {
    Vec3 turns_per_cell;
    double phase, frequency;
    float *sines, *cosines; /* for each cell along x: of its part of the phase, times the amplitude */
} GasWave;

/* A sum of plane waves in the world, so that it is the same on any grid. Pressure takes away what does not swirl. */
typedef struct {
    GasWave waves[3][TURBULENCE_WAVES];
} Turbulence;

Turbulence turbulence_make(Arena *arena, const GasDomain *domain, const Timeline *timeline, uint64_t key);

/* Burns fuel and cools. `expansion` gets how fast each cell of the region expands, as gas_project takes it. */
void gas_burn(GasState *state, const GasDomain *domain, const Boxes *region, double seconds, float *expansion);

/* Buoyancy, drag and turbulence. */
void gas_apply_forces(GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                      const Turbulence *turbulence, double clock);

/* Vorticity confinement (R. Fedkiw, J. Stam and H. W. Jensen, 2001). It works in seven spare fields. */
void gas_confine_vorticity(GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
                           float *const spares[7]);

/* pressure.c keeps the gas from piling up, lets it expand where it burns, and turns it aside at walls. */

/* The coarser grids that the solver works on. */
typedef struct Multigrid Multigrid;

Multigrid *multigrid_create(const Grid *grid, Workers *workers);
void multigrid_destroy(Multigrid *multigrid);

enum { POISSON_SPARES = 4 };

/* Poisson's equation. In each cell with a diagonal above 0: diagonal x solution - the sum of its neighbours' solutions
 * = source. In any other, the source and the solution are 0. Every field must be 0 outside the region. */
typedef struct {
    const Boxes *region;
    float *diagonal;
    float *source; /* is left holding the residual */
    float *solution;
    float *spares[POISSON_SPARES];
} Poisson;

/* On entry the source holds how fast each cell expands, as a net outflow through its faces in units a second. The other
 * fields of `poisson` are to work in. Past the blocks in use, the air gives way freely. */
void gas_project(GasState *state, const GasDomain *domain, Multigrid *multigrid, const Poisson *poisson);
