#include "glsl/declarations.h"

#include "base/directives.h"
#include "base/glsl.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *start;
    size_t length; /* 0 at the end */
} Token;

/* Directives are passed over. */
static Token token_from(const char *text)
{
    Token token = {0};

    token.start = glsl_next_token(text, &token.length);
    while (token.length > 0 && *token.start == '#')
        token.start = glsl_next_token(directive_first(token.start).end, &token.length);
    return token;
}

static Token after(Token token)
{
    return token_from(token.start + token.length);
}

static bool is(Token token, const char *word)
{
    return token.length == strlen(word) && string_starts_with(token.start, word);
}

static bool is_word(Token token)
{
    return isalpha((unsigned char)*token.start) || *token.start == '_';
}

/* The token after the bracket that closes this one. */
static Token past_brackets(Token token)
{
    int depth = 0;

    do {
        depth += (strchr("([{", *token.start) != NULL) - (strchr(")]}", *token.start) != NULL);
        token = after(token);
    } while (depth > 0 && token.length > 0);
    return token;
}

static DeclaredAs storage_of(Token token, DeclaredAs otherwise)
{
    static const struct {
        const char *word;
        DeclaredAs kind;
    } words[] = {{"uniform", DECLARED_UNIFORM}, {"extern", DECLARED_UNIFORM}, {"attribute", DECLARED_ATTRIBUTE},
                 {"varying", DECLARED_VARYING}, {"in", DECLARED_IN},          {"out", DECLARED_OUT}};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (is(token, words[i].word))
            return words[i].kind;
    return otherwise;
}

static const char *keep(Declarations *found, Token token)
{
    return arena_adopt(&found->arena, string_trimmed(token.start, token.length));
}

/* Reads `name[...] = ..., name`, and returns the token after it. */
static Token read_names(Declarations *found, Declaration declaration, Token name)
{
    for (;;) {
        Token next = after(name);

        declaration.name = keep(found, name);
        declaration.at = name.start;
        declaration.is_array = is(next, "[");
        next = declaration.is_array ? past_brackets(next) : next;
        declaration.has_initializer = is(next, "=");
        ARRAY_PUSH(found, declaration);
        while (next.length > 0 && !is(next, ",") && !is(next, ";") && declaration.has_initializer)
            next = past_brackets(next);
        if (!is(next, ",") || !is_word(after(next)))
            return next;
        name = after(next);
    }
}

/* Reads a statement's words, of which the last two are a type and a name, and returns the token after it. */
static Token read_statement(Declarations *found, Token token, DeclaredAs kind)
{
    Declaration declaration = {.kind = kind, .start = token.start};
    Token type = {0};
    Token name = {0};

    for (; is_word(token); token = is(token, "layout") ? past_brackets(after(token)) : after(token)) {
        declaration.kind = storage_of(token, declaration.kind);
        declaration.is_flat |= is(token, "flat");
        if (is(token, "precision"))
            return after(after(after(token)));
        type = name;
        name = token;
    }
    if (is(token, "{") && kind == DECLARED_PLAIN &&
        (declaration.kind == DECLARED_UNIFORM || declaration.kind == DECLARED_IN)) {
        size_t first = found->count;

        for (token = after(token); token.length > 0 && !is(token, "}");)
            token = read_statement(found, token, DECLARED_UNIFORM);
        for (size_t i = first; declaration.kind == DECLARED_IN && i < found->count; i++) {
            found->items[i].kind = DECLARED_IN_MEMBER;
            found->items[i].block = keep(found, name);
            found->items[i].block_start = declaration.start;
        }
        return token;
    }
    if (type.length == 0 || is(token, "{") || storage_of(name, DECLARED_PLAIN) != DECLARED_PLAIN)
        return past_brackets(token);

    declaration.type = keep(found, type);
    if (!is(token, "("))
        return read_names(found, declaration, name);
    ARRAY_PUSH(found, (Declaration){DECLARED_FUNCTION, declaration.type, keep(found, name), .at = name.start});
    return past_brackets(token);
}

Declarations declarations_find(const char *text)
{
    Declarations found = {0};

    for (Token token = token_from(text); token.length > 0;)
        token = read_statement(&found, token, DECLARED_PLAIN);
    return found;
}

void declarations_free(Declarations *declarations)
{
    free(declarations->items);
    arena_free(&declarations->arena);
    *declarations = (Declarations){0};
}

size_t declaration_numbers(const Declaration *declaration)
{
    const char *type = declaration->type;
    const char *digit = type + strcspn(type, "234");

    if (glsl_mentions("float int uint bool number", type))
        return 1;
    if (glsl_mentions("vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 bvec3 bvec4", type))
        return (size_t)(*digit - '0');
    return glsl_mentions("mat2 mat3 mat4", type) ? (size_t)(*digit - '0') * (size_t)(*digit - '0') : 0;
}

const Declaration *declarations_named(const Declarations *declarations, const char *name)
{
    FOR_EACH (const Declaration, declaration, declarations)
        if (string_equal(declaration->name, name))
            return declaration;
    return NULL;
}

const Declaration *declarations_of_kind(const Declarations *declarations, DeclaredAs kind)
{
    FOR_EACH (const Declaration, declaration, declarations)
        if (declaration->kind == kind)
            return declaration;
    return NULL;
}
