/* The words in a name such as `u_lightPos2`, and patterns of them. */
#pragma once

#include <stdbool.h>

/* "u_lightPos2" becomes " light pos 2 ". A prefix that only marks the kind of a variable is left out. */
char *name_words(const char *name);

/* " light pos 2 " becomes " light ". */
char *name_without_last_word(const char *words);

/* A pattern is choices with spaces between them, of which one must fit; "" fits any name. A choice is terms joined by
 * +, which must all fit. A term is one of:
 *
 *     pos     the start of a word; or, from four letters, any part of one, as in "utime"
 *     pos$    a whole word
 *     =pos    the whole name
 *     @pos    as the first, but among the words of `context` */
bool name_fits(const char *words, const char *pattern, const char *context);

/* The same for a name that is not yet split, and with no context. */
bool name_has(const char *name, const char *pattern);
