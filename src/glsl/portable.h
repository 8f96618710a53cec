/* Whether the scene's own shaders would compile and link on the least WebGL 1 or ES 2.0 device; for ES 3.00, on the
 * least WebGL 2 one. Mesa accepts more than those do, so Khronos' glslangValidator is the judge. */
#pragma once

#include "scene/model/scene.h"

/* The error has a line for each fault of the first shader that has any. It needs no GL. */
bool portable_check(const Scene *scene, Error *error);
