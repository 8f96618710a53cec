/* Small faults to plant in shader text: constants, operators, swizzles, min and max, dropped statements, and
 * texture coordinates that are flipped or swapped. */
#pragma once

#include "harness/coordinates.h"

/* `length` characters at `offset` become `replacement`. Lines keep their numbers. */
typedef struct {
    size_t offset, length;
    int line, column;
    char replacement[32]; /* ";" drops a statement */
    Turn turn;            /* unless it is TURN_NONE, the characters are `coordinate`, and there is no replacement */
    Coordinate coordinate;
} Mutation;

typedef ARRAY(Mutation) Mutations;

/* Appends them, statement by statement. They point into the text. Not all of them compile. */
void mutations_find(const char *text, Mutations *mutations);

char *mutation_apply(const char *text, const Mutation *mutation);

/* "`+` became `-`" */
char *mutation_describe(const char *text, const Mutation *mutation);
