/* The variables and functions that shader text declares at its top level. The preprocessor is not run, so both sides
 * of an #if count, and a macro is just a word. */
#pragma once

#include "base/text.h"

typedef enum {
    DECLARED_PLAIN, /* a global or a constant */
    DECLARED_FUNCTION,
    DECLARED_UNIFORM, /* LÖVE's `extern` too, and a member of a uniform block */
    DECLARED_ATTRIBUTE,
    DECLARED_VARYING,
    DECLARED_IN,
    DECLARED_OUT,
    DECLARED_IN_MEMBER, /* of an input block */
} DeclaredAs;

typedef struct {
    DeclaredAs kind;
    const char *type, *name;
    const char *at; /* the name, within the text */
    bool is_array, is_flat, has_initializer;
    const char *start;               /* of a variable's statement, within the text */
    const char *block, *block_start; /* the name and the statement of the input block that holds it, or NULL */
} Declaration;

typedef struct {
    Declaration *items;
    size_t count, capacity;
    Arena arena;
} Declarations;

Declarations declarations_find(const char *text);
void declarations_free(Declarations *declarations);

/* How many numbers one element of its type has; 0 for a sampler or a struct. */
size_t declaration_numbers(const Declaration *declaration);

/* The first of that name, or NULL. */
const Declaration *declarations_named(const Declarations *declarations, const char *name);

/* The first of that kind, or NULL. */
const Declaration *declarations_of_kind(const Declarations *declarations, DeclaredAs kind);
