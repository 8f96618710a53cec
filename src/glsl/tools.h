/* Running the programs that translate shaders. */
#pragma once

#include "base/text.h"

/* Zero may be freed. */
typedef struct {
    Text output;   /* empty if it failed */
    Text messages; /* with TOOL_INPUT for the path of its input */
} ToolResult;

#define TOOL_INPUT "{in}"

/* Each is false only if the program cannot be run. Among the words, {in} and {out} stand for the two files. */

/* For glslang and SPIRV-Cross, whose output depends only on the words and the input. It is kept in a cache on the disk.
 * `words` ends with NULL, and `package` is Debian's for the program. */
bool tool_run(const char *const *words, const char *package, const Text *input, ToolResult *result, Error *error);

/* For a command of the user's. It reads a file called `name`, and without {out} it writes to its standard output.
 * {stage} stands for `stage`. */
bool tool_run_users(const StringList *words, const char *name, const char *stage, const Text *input, ToolResult *result,
                    Error *error);

void tool_result_free(ToolResult *result);
