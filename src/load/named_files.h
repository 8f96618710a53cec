/* The files that a scene or an effect names, found without understanding it. One that has a mistake cannot be opened to
 * learn its inputs, and yet no output may replace those. */
#pragma once

#include "load/open.h"

/* Appends each file that the text at `path`, or one of the options, may name; and what those files include. It errs on
 * the side of too many. */
void named_files_find(const char *path, const OpenOptions *options, StringList *files);
