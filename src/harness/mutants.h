/* Small faults to plant in shader text: constants, operators, swizzles, min and max, dropped statements, and
 * texture coordinates that are flipped or swapped. */
#pragma once

#include "base/text.h"

/* A token, or a run of them. The length is 0 at the end of the text. */
typedef struct {
    const char *start;
    size_t length;
} Token;

/* What is done to a texture coordinate. A symmetric sprite hides such a fault. The diagonal swaps x and y. */
typedef enum { FLIP_NONE, FLIP_X, FLIP_Y, FLIP_DIAGONAL, FLIP_COUNT } Flip;

typedef enum {
    COORDINATE_VALUE,    /* a vec2 that a texture is read at, or that a new variable starts with */
    COORDINATE_TEXEL,    /* the ivec2 of a texelFetch */
    COORDINATE_ASSIGNED, /* what is assigned to a variable of two or more numbers */
} CoordinateKind;

/* A texture coordinate, which points into the text. */
typedef struct {
    CoordinateKind kind;
    Token expression;
    Token subject; /* the sampler of a read, or the variable of an assignment */
} Coordinate;

/* `length` characters at `offset` become `replacement`. Lines keep their numbers. */
typedef struct {
    size_t offset, length;
    int line, column;
    char replacement[32]; /* ";" drops a statement */
    Flip flip;            /* unless it is FLIP_NONE, the characters are `coordinate`, and there is no replacement */
    Coordinate coordinate;
} Mutation;

typedef ARRAY(Mutation) Mutations;

/* Appends them, statement by statement. They point into the text. Not all of them compile. */
void mutations_find(const char *text, Mutations *mutations);

char *mutation_apply(const char *text, const Mutation *mutation);

/* "`+` became `-`" */
char *mutation_describe(const char *text, const Mutation *mutation);
