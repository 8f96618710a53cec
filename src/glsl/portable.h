/* Whether the scene's own shaders would compile and link on the least WebGL 1 or ES 2.0 device; for ES 3.00, on the
 * least WebGL 2 one. Mesa accepts more than those do. So Khronos' glslangValidator compiles each stage, and the files
 * named portable_* hold what it makes of them against WebGL's own rules and limits. */
#pragma once

#include "scene/model/scene.h"

/* The error is for the first shader that has a fault. It needs no GL. */
bool portable_check(const Scene *scene, Error *error);
