/* Finding the texture coordinates in shader text, and turning them over. A symmetric sprite hides such a fault. */
#pragma once

#include "base/text.h"
#include "harness/tokens.h"

typedef enum { TURN_NONE, TURN_FLIP_X, TURN_FLIP_Y, TURN_SWAP, TURN_COUNT } Turn;

typedef enum {
    COORDINATE_VALUE,    /* a vec2 that a texture is read at, or that a new variable starts with */
    COORDINATE_TEXEL,    /* the ivec2 of a texelFetch */
    COORDINATE_ASSIGNED, /* what is assigned to a variable of two or more numbers */
} CoordinateKind;

/* It points into the text. */
typedef struct {
    CoordinateKind kind;
    Token expression;
    Token subject; /* the sampler of a read, or the variable of an assignment */
} Coordinate;

/* Whether a read of a texture, or the assignment of a coordinate, starts at `token`. */
bool coordinate_in_read(Token before, Token token, Coordinate *coordinate);
bool coordinate_in_assignment(const char *text, Token before, Token token, Coordinate *coordinate);

/* Appends what stands in for the expression. It evaluates the expression once, and keeps its line breaks. */
void coordinate_write_turned(const Coordinate *coordinate, Turn turn, Text *text);

/* "was flipped in x" */
const char *turn_describe(Turn turn);
