/* The effect that Particle Designer's formats all describe: one flat set of settings, under their names in a plist. */
#pragma once

#include "import/designer/settings.h"

/* Writes the scene. `shown` is the engine that the file points to, which --engine overrides. */
bool designer_convert(const Reading *reading, Settings *settings, Engine shown);
