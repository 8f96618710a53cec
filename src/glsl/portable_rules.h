/* What WebGL refuses in one stage, though GLSL ES or the validator allows it. */
#pragma once

#include "glsl/portable_stage.h"

/* The first needs only the stage's code, and the second its tree. */
bool portable_check_words(const PortableStage *stage, Error *error);
bool portable_check_tree(const PortableStage *stage, Error *error);
