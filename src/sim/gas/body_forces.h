/* What happens to the gas where it is: burning, cooling, and the forces that lift and stir it. */
#pragma once

#include "scene/model/timeline.h"
#include "sim/gas/state.h"

enum { TURBULENCE_WAVES = 12 }; /* for each axis of the force */

typedef struct {
    Vec3 turns_per_cell;
    double phase, frequency;
    float *sines, *cosines; /* of the part of the phase that comes from x, for each cell along it; times the height */
} GasWave;

/* A sum of plane waves in the world, so that it is the same on any grid. Pressure takes away what does not swirl. */
typedef struct {
    GasWave waves[3][TURBULENCE_WAVES];
} Turbulence;

Turbulence turbulence_make(Arena *arena, const GasDomain *domain, const Timeline *timeline, uint64_t key);

/* Burns fuel and cools for `seconds`. `swelling` gets how fast each cell of the region swells, as gas_project takes it.
 */
void gas_burn(GasState *state, const GasDomain *domain, const Boxes *region, double seconds, float *swelling);

/* Buoyancy, drag and turbulence. */
void gas_push(GasState *state, const GasDomain *domain, const Boxes *region, double seconds,
              const Turbulence *turbulence, double clock);

/* Vorticity confinement (R. Fedkiw, J. Stam and H. W. Jensen, 2001). It works in seven spare fields. */
void gas_swirl(GasState *state, const GasDomain *domain, const Boxes *region, double seconds, float *const spares[7]);
