/* The preprocessor's lines in shader text, outside comments. */
#pragma once

#include "base/memory.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start; /* at its #; NULL when there are no more */
    const char *word;  /* "include", "ifdef" and so on, with no NUL after it */
    size_t word_length;
    const char *end; /* past its last token, which may be on a later line; a comment may follow */
} Directive;

Directive directive_first(const char *text);
Directive directive_next(Directive directive);

/* The start of the line after it, and after any comment that starts on its last line. */
const char *directive_next_line(Directive directive);

/* A copy on one line, with no comments, and with a NUL at its end. */
Directive directive_joined(Directive directive, Arena *arena);

bool directive_is(Directive directive, const char *word);

/* Whether the text has a #define of this name. */
bool directive_defines(const char *text, const char *name);

/* 1 for an #if of any kind, -1 for an #endif, and otherwise 0. */
int directive_depth_change(Directive directive);

/* Whether it is one of those, an #elif or an #else. */
bool directive_is_conditional(Directive directive);

/* What follows `#pragma` and this word, or "" if the directive is any other. */
const char *directive_pragma(Directive directive, const char *word);

bool directive_is_pragma_once(Directive directive);

/* `#include "name"` names a file, as do `#include name`, `#pragma include "name"`, and glslify's `#pragma glslify:
 * import(name)` and `#pragma glslify: alias = require(name)`. `#include <name>` may name a slot, whose text the program
 * chooses. */
typedef struct {
    char *name; /* to be freed; NULL unless the directive is one of those, and well formed */
    bool is_slot;
    bool is_optional;  /* RetroArch's `#pragma include_optional "name"`, whose file may be missing */
    const char *alias; /* within the directive; NULL but for a `require` */
} Include;

/* Well formed or not. */
bool directive_is_include(Directive directive);

Include directive_include(Directive directive);

/* The token after the name `glslify` and its colon; NULL for any other directive. */
const char *directive_glslify(Directive directive);
