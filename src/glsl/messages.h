/* A driver's complaints about a shader, given as places in the user's own files. Each function sets the error and is
 * false. */
#pragma once

#include "glsl/source.h"

bool glsl_fail_to_compile(const GlslSource *source, const char *log, Error *error);
bool glsl_fail_to_link(const GlslSource *vertex, const GlslSource *fragment, const char *log, Error *error);
