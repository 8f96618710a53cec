/* A cursor over the tokens of shader text. */
#pragma once

#include "base/directives.h"
#include "base/glsl.h"
#include "base/text.h"

#include <ctype.h>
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

/* These two, and the last, pass over directives. */
static inline Token code_token_first(const char *text)
{
    Token token = token_first(text);

    while (*token.start == '#')
        token = token_first(directive_first(token.start).end);
    return token;
}

static inline Token code_token_after(Token token)
{
    return code_token_first(token.start + token.length);
}

static inline bool token_is_word(Token token)
{
    return isalpha((unsigned char)*token.start) || *token.start == '_';
}

/* The token after the bracket that closes this one; for any other token, the next. */
static inline Token token_past_brackets(Token token)
{
    int depth = 0;

    do {
        depth += (strchr("([{", *token.start) != NULL) - (strchr(")]}", *token.start) != NULL);
        token = code_token_after(token);
    } while (depth > 0 && token.length > 0);
    return token;
}
