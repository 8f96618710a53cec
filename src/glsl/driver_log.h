/* Reading the logs of the driver's compiler and linker. All that depends on how a driver words them is here. */
#pragma once

#include "glsl/program.h"

/* Each is false, and sets the error: the complaints, at their places in the user's own files, and its ShaderFault. */
bool glsl_fail_to_compile(const GlslSource *source, const char *log, Error *error);
bool glsl_fail_to_link(const GlslProgram *program, const char *log, Error *error);

/* If the line at the start of `log` warns that a variable is read before it is set, returns its name and sets `line` to
 * the line of the compiled text. Otherwise NULL. */
char *glsl_unset_variable_in_log(const char *log, long *line);
