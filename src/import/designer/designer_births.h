/* When a Particle Designer effect's particles are born, and how long they live. */
#pragma once

#include "import/designer/designer_effect.h"

typedef struct {
    double count; /* the most that are alive at once */
    double rate;  /* births a second, while there is room */
    double steps; /* in which the engine emits; infinite if it never stops */
    Spread life;
} Emission;

bool designer_read_emission(Effect *effect, Emission *emission);
void designer_write_births(Effect *effect, const Emission *emission);

/* After the emitter. */
void designer_write_timing(const Effect *effect, const Emission *emission);
