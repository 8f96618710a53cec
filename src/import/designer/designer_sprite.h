/* A Particle Designer effect's texture and blend. */
#pragma once

#include "import/designer/designer_births.h"

/* Ends the emitter, since the blend may need keys of the scene's own. */
bool designer_write_sprite(Effect *effect, const Emission *emission);
