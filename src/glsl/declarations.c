#include "glsl/declarations.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/token.h"

#include <ctype.h>
#include <string.h>

static DeclaredAs storage_of(Token token, DeclaredAs otherwise)
{
    static const struct {
        const char *word;
        DeclaredAs kind;
    } words[] = {{"uniform", DECLARED_UNIFORM}, {"extern", DECLARED_UNIFORM}, {"attribute", DECLARED_ATTRIBUTE},
                 {"varying", DECLARED_VARYING}, {"in", DECLARED_IN},          {"out", DECLARED_OUT}};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (token_is(token, words[i].word))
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
        Token next = code_token_after(name);

        declaration.name = keep(found, name);
        declaration.at = name.start;
        declaration.is_array = token_is(next, "[");
        next = declaration.is_array ? token_past_brackets(next) : next;
        declaration.has_initializer = token_is(next, "=");
        ARRAY_PUSH(found, declaration);
        while (next.length > 0 && !token_is(next, ",") && !token_is(next, ";") && declaration.has_initializer)
            next = token_past_brackets(next);
        if (!token_is(next, ",") || !token_is_word(code_token_after(next)))
            return next;
        name = code_token_after(next);
    }
}

/* Reads a statement's words, of which the last two are a type and a name, and returns the token after it. */
static Token read_statement(Declarations *found, Token token, DeclaredAs kind)
{
    Declaration declaration = {.kind = kind, .start = token.start};
    Token type = {0};
    Token name = {0};

    for (; token_is_word(token);
         token = token_is(token, "layout") ? token_past_brackets(code_token_after(token)) : code_token_after(token)) {
        declaration.kind = storage_of(token, declaration.kind);
        declaration.is_flat |= token_is(token, "flat");
        if (token_is(token, "precision"))
            return code_token_after(code_token_after(code_token_after(token)));
        type = name;
        name = token;
    }
    if (token_is(token, "{") && kind == DECLARED_PLAIN &&
        (declaration.kind == DECLARED_UNIFORM || declaration.kind == DECLARED_IN)) {
        size_t first = found->count;

        for (token = code_token_after(token); token.length > 0 && !token_is(token, "}");)
            token = read_statement(found, token, DECLARED_UNIFORM);
        for (size_t i = first; declaration.kind == DECLARED_IN && i < found->count; i++) {
            found->items[i].kind = DECLARED_IN_MEMBER;
            found->items[i].block = keep(found, name);
            found->items[i].block_start = declaration.start;
        }
        return token;
    }
    if (type.length == 0 || token_is(token, "{") || storage_of(name, DECLARED_PLAIN) != DECLARED_PLAIN)
        return token_past_brackets(token);

    declaration.type = keep(found, type);
    if (!token_is(token, "("))
        return read_names(found, declaration, name);
    ARRAY_PUSH(found, (Declaration){DECLARED_FUNCTION, declaration.type, keep(found, name), .at = name.start});
    return token_past_brackets(token);
}

Declarations declarations_find(const char *text)
{
    Declarations found = {0};

    for (Token token = code_token_first(text); token.length > 0;)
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
