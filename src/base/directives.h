/* The preprocessor's lines in shader text, outside comments. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start; /* at its #; NULL when there are no more */
    const char *word;  /* "include", "ifdef" and so on, with no NUL after it */
    size_t word_length;
    const char *end; /* past its last token; a comment may follow */
} Directive;

Directive directive_first(const char *text);
Directive directive_next(Directive directive);

bool directive_is(Directive directive, const char *word);

/* Whether the text has a #define of this name. */
bool directive_defines(const char *text, const char *name);

/* 1 for an #if of any kind, -1 for an #endif, and otherwise 0. */
int directive_depth_change(Directive directive);

/* `#include "name"` names a file, as do `#include name`, `#pragma include "name"`, and glslify's `#pragma glslify:
 * import(name)` and `#pragma glslify: alias = require(name)`. `#include <name>` may name a slot, whose text the program
 * chooses. */
typedef struct {
    char *name; /* to be freed; NULL unless the directive is one of those, and well formed */
    bool is_slot;
    const char *alias; /* within the directive; NULL but for a `require` */
} Include;

/* Well formed or not. */
bool directive_is_include(Directive directive);

Include directive_include(Directive directive);

/* The token after the name `glslify` and its colon; NULL for any other directive. */
const char *directive_glslify(Directive directive);
