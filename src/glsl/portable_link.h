/* Whether a browser would link two stages that it has compiled. */
#pragma once

#include "glsl/portable_stage.h"

bool portable_check_link(const PortableStage *vertex, const PortableStage *fragment, Error *error);
