/* What a shader's comments and pragmas say of a uniform's value. Each function takes shader text, and one of the
 * declarations that were found in it. */
#pragma once

#include "glsl/declarations.h"

typedef struct {
    size_t count; /* as many as the uniform's type has; 0 if nothing is stated */
    double numbers[16];
} StatedValue;

/* The comment that follows the declaration on the same line, without the opening mark; or "". */
char *stated_comment(const Declaration *uniform);

/* It may follow the declaration, as `// = 0.5`, `// 0.5` or `// default: 0.5`; or be that of a `#pragma parameter`, or
 * of a declaration that was commented out. GLSL's own `= 0.5` comes before those, and gives nothing unless it is plain
 * numbers. Scenes are drawn with these values, so what is read here must not change. */
StatedValue stated_default(const char *text, const Declaration *uniform);

/* From a comment such as `// 0 to 10`, `// 0..1` or `// [0, 1]`. Returns whether there is one. */
bool stated_range(const Declaration *uniform, double *least, double *most);
