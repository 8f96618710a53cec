#include "glsl/hlsl.h"

#include "base/directives.h"
#include "base/glsl.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *start;
    size_t length; /* 0 at the end */
} Token;

/* The semantics among a function's results. */
enum { GIVES_POSITION = 1, GIVES_COLOR = 2 };

/* Directives are passed over. */
static Token token_from(const char *text)
{
    Token token = {0};

    token.start = glsl_next_token(text, &token.length);
    while (*token.start == '#')
        token.start = glsl_next_token(directive_first(token.start).end, &token.length);
    return token;
}

static Token after(Token token)
{
    return token_from(token.start + token.length);
}

static bool is_among(Token token, const char *words)
{
    return token.length > 0 && glsl_find_name(words, token.start, token.length) != NULL;
}

static bool is_word(Token token)
{
    return isalpha((unsigned char)*token.start) || *token.start == '_';
}

/* The token after the bracket that closes this one; for any other token, the next. */
static Token past_brackets(Token token)
{
    int depth = 0;

    do {
        depth += (strchr("([{", *token.start) != NULL) - (strchr(")]}", *token.start) != NULL);
        token = after(token);
    } while (depth > 0 && token.length > 0);
    return token;
}

static bool starts_in_any_case(Token token, const char *start)
{
    return strncasecmp(token.start, start, strlen(start)) == 0;
}

static unsigned semantic_of(Token token)
{
    if (starts_in_any_case(token, "SV_Position") || starts_in_any_case(token, "POSITION"))
        return GIVES_POSITION;
    return starts_in_any_case(token, "SV_Target") || starts_in_any_case(token, "COLOR") ? GIVES_COLOR : 0;
}

/* Those of the members of the struct of this name, if there is one. */
static unsigned semantics_of_type(const char *text, Token type)
{
    unsigned found = 0;

    for (Token token = token_from(text); token.length > 0; token = past_brackets(token)) {
        Token name = after(token);

        if (!is_among(token, "struct") || name.length != type.length ||
            memcmp(name.start, type.start, type.length) != 0)
            continue;
        for (const char *end = past_brackets(after(name)).start; name.start < end; name = after(name))
            found |= *name.start == ':' ? semantic_of(after(name)) : 0;
    }
    return found;
}

/* `bracket` opens a function's parameters. */
static unsigned semantics_of_results(const char *text, Token type, Token bracket)
{
    Token end = past_brackets(bracket);
    unsigned found = *end.start == ':' ? semantic_of(after(end)) : semantics_of_type(text, type);
    bool is_result = false;

    for (Token token = bracket; token.start < end.start; token = after(token)) {
        if (is_among(token, "out inout"))
            found |= semantics_of_type(text, after(token));
        is_result = is_among(token, "out inout") || (is_result && *token.start != ',');
        found |= is_result && *token.start == ':' ? semantic_of(after(token)) : 0;
    }
    return found;
}

static bool is_called(const char *text, Token name)
{
    int depth = 0;

    for (Token token = token_from(text); token.length > 0; token = after(token)) {
        depth += (*token.start == '{') - (*token.start == '}');
        if (depth > 0 && token.length == name.length && memcmp(token.start, name.start, name.length) == 0 &&
            *after(token).start == '(')
            return true;
    }
    return false;
}

static void add_name(StringList *names, Token name)
{
    char *copy = string_trimmed(name.start, name.length);

    if (string_list_contains(names, copy))
        free(copy);
    else
        ARRAY_PUSH(names, copy);
}

/* As in `compile ps_2_0 Blur()` and `CompileShader(ps_4_0, Blur())`. */
static void find_compiled(const char *text, ShaderStage stage, StringList *names)
{
    for (Token token = token_from(text); token.length > 0; token = after(token)) {
        Token profile = is_among(token, "CompileShader") ? after(after(token)) : after(token);
        Token name = *after(profile).start == ',' ? after(after(profile)) : after(profile);

        if (is_among(token, "compile CompileShader") && is_word(name) &&
            starts_in_any_case(profile, stage == VERTEX_STAGE ? "vs" : "ps"))
            add_name(names, name);
    }
}

void hlsl_find_entries(const char *text, ShaderStage stage, StringList *names)
{
    enum { MOST_FUNCTIONS = 2000 };
    int functions = 0;

    if (stage == GEOMETRY_STAGE)
        return;
    find_compiled(strstr(text, "ompile") != NULL ? text : "", stage, names);
    if (names->count > 0)
        return;
    for (Token type = token_from(text); type.length > 0 && functions < MOST_FUNCTIONS; type = past_brackets(type)) {
        Token name = after(type);
        Token bracket = after(name);
        if (!is_word(type) || !is_word(name) || *bracket.start != '(')
            continue;

        unsigned results = semantics_of_results(text, type, bracket);
        functions++;
        if ((stage == VERTEX_STAGE ? (results & GIVES_POSITION) == 0 : results != GIVES_COLOR) || is_called(text, name))
            continue;
        if (is_among(name, "main"))
            string_list_free(names);
        if (!string_list_contains(names, "main"))
            add_name(names, name);
    }
}

void hlsl_blank_techniques(char *text)
{
    for (Token token = token_from(text); token.length > 0; token = past_brackets(token)) {
        Token body = token;

        if (!is_among(token, "technique technique10 technique11 Technique"))
            continue;
        while (body.length > 0 && *body.start != '{')
            body = after(body);

        /* Directives stay, since an #if may open within it and close outside. */
        const char *end = past_brackets(body).start;
        for (Token blanked = token; blanked.start < end; blanked = after(blanked))
            memset((char *)blanked.start, ' ', blanked.length);
    }
}

/* Moves past one argument of a call, and returns whether its last word is declared as a matrix. */
static bool passes_matrix(const char *text, Token *token)
{
    Token last = {0};

    for (*token = after(*token); token->length > 0 && strchr(",);", *token->start) == NULL;
         *token = past_brackets(*token))
        last = is_word(*token) ? *token : last;
    for (Token type = token_from(text); last.length > 0 && type.length > 0; type = after(type))
        if (is_among(type, "float4x4 float4x3 float3x3 matrix") && after(type).length == last.length &&
            memcmp(after(type).start, last.start, last.length) == 0)
            return true;
    return false;
}

bool hlsl_has_row_vectors(const char *text)
{
    enum { MOST_CALLS = 50 };
    const char *call = text;

    for (int i = 0; i < MOST_CALLS && (call = glsl_find_name(call, "mul", strlen("mul"))) != NULL; i++) {
        Token token = token_from(call += strlen("mul"));
        bool is_first = passes_matrix(text, &token);

        if (passes_matrix(text, &token) != is_first)
            return !is_first;
    }
    return false;
}

bool hlsl_is_direct3d_9(const char *text)
{
    for (Token token = token_from(text); token.length > 0; token = after(token))
        if (is_among(token, "tex2D tex2Dlod tex2Dproj tex2Dbias tex2Dgrad sampler2D VPOS"))
            return true;
    return strcasestr(text, "SV_Target") == NULL && strcasestr(text, "SV_Position") == NULL;
}
