/* Reading the messages of a translator that has failed. All that depends on how one words them is here. */
#pragma once

#include "glsl/source.h"

/* Sets the error: the complaints, at their places in the user's own files, and its ShaderFault. `is_of_text` says that
 * the log's line numbers are those of the source's text. */
void tool_log_fail(const GlslSource *source, const char *tool, const char *log, bool is_of_text, Error *error);
