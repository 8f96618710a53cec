/* What a shader's comments and pragmas say of a uniform's value. */
#pragma once

#include "render/shader_inputs.h"
#include "starter/subject.h"

/* The comment that follows its declaration on the same line, without the opening mark; or "". */
char *stated_comment(const Subject *subject, const char *name);

/* As YAML, or NULL. It may follow the declaration, as `// = 0.5`, `// 0.5` or `// default: 0.5`; or be that of a
 * `#pragma parameter`, or of a declaration that was commented out. */
char *stated_default(const Subject *subject, const UnboundInput *input);

/* Appends values from a range that follows the declaration, such as `// 0 to 10`, `// 0..1` or `// [0, 1]`. */
void stated_range(const Subject *subject, const UnboundInput *input, StringList *values);
