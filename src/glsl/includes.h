/* A stage's text, with its #include lines followed and the scene's replacements made. What the compiler is certain to
 * skip is left out of the scene's own files, so those who read the text later find only what may be compiled. */
#pragma once

#include "glsl/source.h"

typedef struct Expander Expander;

/* It goes on from the macros that the source holds so far, and those of the shader's dialect. */
Expander *expander_create(GlslSource *source, const StageRecipe *recipe, Error *error);

/* Appends a prelude or a main file. `text` starts at `origin`. */
bool expander_append(Expander *expander, const char *text, LineOrigin origin);

/* Frees the expander. If all was `ok` so far, it checks the whole text first. */
bool expander_finish(Expander *expander, bool ok);
