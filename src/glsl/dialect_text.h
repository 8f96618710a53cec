/* A dialect's prelude and ending, fitted to one shader. */
#pragma once

#include "glsl/declarations.h"
#include "glsl/source.h"

/* Macros that tell the dialect's text about the stage, whose own text is `body`; then its prelude, without the lines
 * that declare what the stage declares itself. */
char *dialect_prelude(const Shader *shader, ShaderStage stage, const char *body, const Declarations *declared);
