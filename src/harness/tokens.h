/* Walking through shader text, for the code that looks for places to mutate. */
#pragma once

#include "base/glsl.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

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
