/* glslangValidator reads some text otherwise than a browser does. This changes such text so that their verdicts agree.
 * It is never drawn, so only its types matter, and every line keeps its number. */
#pragma once

#include "glsl/source.h"

/* The validator has hundreds of extensions, and no way to turn one off. So their names start with this instead. */
#define HIDDEN_PREFIX "gL_"

/* With `has_extensions`, it leaves those of WebGL 1 that the validator knows. */
void portable_reword(GlslSource *source, bool has_extensions);

/* Whether `has_extensions` could change how the text is read. */
bool portable_asks_for_extensions(const GlslSource *source);
