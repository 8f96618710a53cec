/* A dialect's prelude, fitted to one shader. */
#pragma once

#include "glsl/declarations.h"
#include "glsl/source.h"

/* Adds the shader's dialect to the source's files. Returns the origin of the lines that it puts in. */
LineOrigin dialect_add_file(GlslSource *source, const Shader *shader);

/* Macros that tell the dialect's text about the stage, whose own text is `body`; then its prelude, without the lines
 * that declare what the stage declares itself. */
char *dialect_prelude(const Shader *shader, ShaderStage stage, const char *body, const Declarations *declared);
