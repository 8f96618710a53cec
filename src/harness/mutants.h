/* Small faults to plant in shader text: constants, operators, swizzles, min and max, dropped statements, and
 * texture coordinates that are flipped or swapped. */
#pragma once

#include "base/glsl.h"
#include "base/text.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

/* Walking through shader text, for the code that looks for places to mutate. */

/* A token, or a run of them. The length is 0 at the end of the text. */
typedef struct {
    const char *start;
    size_t length;
} Token;

static inline bool token_is(Token token, const char *word)
{
    return strlen(word) == token.length && strncmp(token.start, word, token.length) == 0;
}

static inline bool token_is_word(Token token)
{
    return isalpha((unsigned char)token.start[0]) || token.start[0] == '_';
}

static inline Token token_after(Token token)
{
    token.start = glsl_next_token(token.start + token.length, &token.length);
    return token;
}

/* From the start of `first` to the end of `last`. */
static inline Token token_run(Token first, Token last)
{
    return (Token){first.start, (size_t)(last.start + last.length - first.start)};
}

/* Finding the texture coordinates in shader text, and turning them over. A symmetric sprite hides such a fault. */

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
