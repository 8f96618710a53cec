/* Characters that web pages and word processors put into shader text. GLSL allows only ASCII outside comments, and Mesa
 * takes any other character for the end of the text, so its message would be of something else. */
#pragma once

#include "base/text.h"

/* The first such character from `text` up to `end`, outside comments; or NULL. */
const char *pasted_find(const char *text, const char *end);

/* "a no-break space (U+00A0)". */
char *pasted_describe(const char *at);

/* A copy of the text, line for line, with ASCII for each character whose meaning is plain: a space, an invisible mark,
 * a minus sign, or a quote in an #include. `first` is set to the first of them in `text`, or to NULL. */
char *pasted_mend(const char *text, const char **first);
