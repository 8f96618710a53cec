/* Particles as sources of the gas. */
#pragma once

#include "sim/gas/state.h"
#include "sim/particles.h"

typedef struct {
    const GasEmission *feeds;
    Particle particle;
} GasSource;

typedef ARRAY(GasSource) GasSources;

void gas_sources_add(GasSources *sources, const GasEmission *feeds, const ParticleGroup *group);

/* Flags the blocks that the sources have passed through in the last `seconds`. Returns how many of the sources
 * are now wholly outside the box, or within a collider. */
size_t gas_sources_mark(const GasSources *sources, const GasDomain *domain, double seconds, Blocks *blocks);

/* Tops the gas up along their way, which must be in use. */
void gas_sources_feed(const GasSources *sources, const GasDomain *domain, double seconds, GasState *state);
