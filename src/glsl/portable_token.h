/* A cursor over the tokens of shader text. */
#pragma once

#include "base/glsl.h"
#include "base/text.h"

#include <string.h>

typedef struct {
    const char *start;
    size_t length; /* 0 at the end */
} Token;

static inline Token token_first(const char *text)
{
    Token token;

    token.start = glsl_next_token(text, &token.length);
    return token;
}

static inline Token token_after(Token token)
{
    return token_first(token.start + token.length);
}

static inline bool token_is(Token token, const char *word)
{
    return token.length == strlen(word) && string_starts_with(token.start, word);
}
