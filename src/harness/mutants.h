/* Small faults to plant in shader text: constants, operators, swizzles, min and max, and dropped statements. */
#pragma once

#include "base/text.h"

/* `length` characters at `offset` become `replacement`. Lines keep their numbers. */
typedef struct {
    size_t offset, length;
    int line, column;
    char replacement[32]; /* ";" drops a statement */
} Mutation;

typedef ARRAY(Mutation) Mutations;

/* Appends them in the order of the text. Not all of them compile. */
void mutations_find(const char *text, Mutations *mutations);

char *mutation_apply(const char *text, const Mutation *mutation);

/* "`+` became `-`" */
char *mutation_describe(const char *text, const Mutation *mutation);
