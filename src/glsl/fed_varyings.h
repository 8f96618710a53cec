/* A built-in vertex stage gains each varying that the scene's fragment shader declares, and fills it from an attribute.
 */
#pragma once

#include "glsl/source.h"

/* Before a varying's name, it makes that of the attribute that feeds it. */
#define VARYING_FEED_PREFIX OWN_PREFIX "to_"

void feed_varyings(GlslSource *vertex, const GlslSource *fragment, const Shader *shader);
