/* A stage's main file, with its #include lines followed and the scene's replacements made. */
#pragma once

#include "glsl/recipe.h"

/* Appends `text`, which starts at `origin`. */
bool includes_expand(GlslSource *source, const StageRecipe *recipe, const char *text, LineOrigin origin, Error *error);

/* The origin of what the shader's dialect puts in. */
LineOrigin includes_add_dialect(GlslSource *source, const Shader *shader);
