/* The words in a name such as `u_lightPos2`, patterns of them, and the rules that say what names usually mean. */
#pragma once

#include "scene/model/shader.h"

/* "u_lightPos2" becomes " light pos 2 ". A prefix that only marks the kind of a variable is left out. */
char *name_words(const char *name);

/* Whether a name fits a pattern. A pattern is choices with spaces between them, of which one must fit; "" fits any
 * name. A choice is terms joined by +, which must all fit. A term is one of:
 *
 *     pos     the start of a word; or, from four letters, any part of one, as in "utime"
 *     pos$    a whole word
 *     =pos    the whole name
 *     @pos    as the first, but among the words of name_rules_find's `context` */
bool name_has(const char *name, const char *pattern);

/* A row of data/shader_names.yaml, which describes its members. */
typedef struct {
    const char *types, *pattern;
    Words values, in_pass;
} NameRule;

typedef LIST_OF(NameRule) NameRules;

/* `section` is "uniforms" or "attributes". The rules live in the arena. */
NameRules name_rules_load(const char *section, Arena *arena);

/* The rule for a type and the words of a name, or NULL. Some types have a rule that fits any name. */
const NameRule *name_rules_find(NameRules rules, const char *type, const char *words, const char *context);
