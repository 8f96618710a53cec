/* Which lines of which shaders a device has really compiled, past their #if lines. */
#pragma once

#include "render/device.h"
#include "render/shaders.h"

/* Starts noting the shaders that are used. */
void coverage_start(Device *device);

/* Stops, and calls `visit` for each shader and set of defines used since. `live` has a '1' or a '0' for each line. */
void coverage_finish(Device *device, void (*visit)(void *context, ShaderText shader, const char *live), void *context);
