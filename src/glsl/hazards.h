/* Undefined behaviour that shows in a program's text. Mesa gives it some value, and another driver another. */
#pragma once

#include "glsl/program.h"

/* Warns of each output that the scene's own stages leave unwritten, and of a sum that starts from nothing. */
void hazards_warn(const GlslProgram *program, bool draws_points, StringList *warnings);

/* The text to compile for a log that holds the compiler's warnings. It fails, since Mesa's cache keeps no log. */
char *hazards_probe(const GlslSource *source);

/* Warns of each variable in the scene's own files that the log says is read before it is set. */
void hazards_warn_of_log(const GlslSource *source, const char *log, StringList *warnings);
