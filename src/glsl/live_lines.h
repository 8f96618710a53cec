/* Which lines of a shader get past its #if lines. The driver's own preprocessor decides: an #error goes after each
 * condition, and its log says which of them were reached. The driver never sees the conditions of a translated shader,
 * so all its lines count that includes.h has not left out. */
#pragma once

#include "glsl/source.h"

/* The text to compile for that log. */
char *live_lines_probe(const GlslSource *source);

enum { LINE_COMPILED = '+', LINE_SKIPPED = '-' };

/* A string with one of those marks for each line of one of the source's files. */
char *live_lines_of_file(const GlslSource *source, size_t file, const char *log);
