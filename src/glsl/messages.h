/* A driver's complaints about a shader, given as places in the user's own files. Each function sets the error and is
 * false. */
#pragma once

#include "glsl/program.h"

bool glsl_fail_to_compile(const GlslSource *source, const char *log, Error *error);
bool glsl_fail_to_link(const GlslProgram *program, const char *log, Error *error);
