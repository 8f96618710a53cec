#include "glsl/hlsl.h"

#include "base/directives.h"
#include "base/glsl.h"
#include "glsl/token.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool is_among(Token token, const char *words)
{
    return token.length > 0 && glsl_find_name(words, token.start, token.length) != NULL;
}

static bool starts_in_any_case(Token token, const char *start)
{
    return strncasecmp(token.start, start, strlen(start)) == 0;
}

static const char *keep(HlslVariables *found, Token token)
{
    return arena_adopt(&found->arena, string_trimmed(token.start, token.length));
}

static void add_variable(HlslVariables *found, Token type, Token name, Token semantic)
{
    char *upper = (char *)keep(found, semantic);

    for (char *letter = upper; *letter != '\0'; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    ARRAY_PUSH(found, (HlslVariable){keep(found, type), keep(found, name), upper});
}

static bool are_equal(Token a, Token b)
{
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

/* Those of the struct of this name, if there is one. */
static void add_members(HlslVariables *found, const char *text, Token type)
{
    for (Token token = code_token_first(text); token.length > 0; token = token_past_brackets(token)) {
        Token body = code_token_after(code_token_after(token));
        if (!is_among(token, "struct") || !are_equal(code_token_after(token), type))
            continue;

        for (const char *end = token_past_brackets(body).start; body.start < end; body = code_token_after(body))
            if (token_is_word(body) && token_is_word(code_token_after(body)) &&
                *code_token_after(code_token_after(body)).start == ':')
                add_variable(found, body, code_token_after(body),
                             code_token_after(code_token_after(code_token_after(body))));
        return;
    }
}

/* `type` starts a function's definition. */
static HlslVariables variables_of(const char *text, Token type, bool are_results)
{
    HlslVariables found = {0};
    Token end = token_past_brackets(code_token_after(code_token_after(type)));
    bool is_result = false;

    if (are_results && *end.start == ':')
        add_variable(&found, type, code_token_after(type), code_token_after(end));
    else if (are_results)
        add_members(&found, text, type);
    for (Token token = code_token_after(code_token_after(type)); token.start < end.start;
         token = code_token_after(token)) {
        Token next = code_token_after(code_token_after(token));

        is_result = is_among(token, "out inout") || (is_result && *token.start != ',');
        if (is_result != are_results || !token_is_word(token) || !token_is_word(code_token_after(token)))
            continue;
        if (*next.start == ':')
            add_variable(&found, token, code_token_after(token), code_token_after(next));
        else if (*next.start == ',' || *next.start == ')')
            add_members(&found, text, token);
    }
    return found;
}

static bool starts_function(Token type)
{
    return token_is_word(type) && token_is_word(code_token_after(type)) &&
           *code_token_after(code_token_after(type)).start == '(';
}

HlslVariables hlsl_find_variables(const char *text, const char *entry, bool are_results)
{
    for (Token type = code_token_first(text); type.length > 0; type = token_past_brackets(type))
        if (starts_function(type) && is_among(code_token_after(type), entry))
            return variables_of(text, type, are_results);
    return (HlslVariables){0};
}

void hlsl_variables_free(HlslVariables *variables)
{
    free(variables->items);
    arena_free(&variables->arena);
}

/* What gives a position is a vertex stage, though it may give a colour too. */
static bool has_results_of(const char *text, Token type, ShaderStage stage)
{
    HlslVariables results = variables_of(text, type, true);
    bool has_position = false;
    bool has_color = false;

    FOR_EACH (const HlslVariable, result, &results) {
        has_position |=
            string_starts_with(result->semantic, "SV_POSITION") || string_starts_with(result->semantic, "POSITION");
        has_color |= string_starts_with(result->semantic, "SV_TARGET") || string_starts_with(result->semantic, "COLOR");
    }
    hlsl_variables_free(&results);
    return stage == VERTEX_STAGE ? has_position : has_color && !has_position;
}

char *hlsl_spelling(const char *text, const char *semantic)
{
    for (Token token = code_token_first(text); token.length > 0; token = code_token_after(token))
        if (*token.start == ':' && code_token_after(token).length == strlen(semantic) &&
            starts_in_any_case(code_token_after(token), semantic))
            return string_trimmed(code_token_after(token).start, strlen(semantic));
    return string_copy(semantic);
}

bool hlsl_is_semantic(const char *name, const char *semantic)
{
    size_t word = strcspn(name, "0123456789");

    return word == strcspn(semantic, "0123456789") && strncasecmp(name, semantic, word) == 0 &&
           strtol(name + word, NULL, 10) == strtol(semantic + word, NULL, 10);
}

const char *hlsl_built_in_varying(const char *semantic, const char *type)
{
    if (hlsl_is_semantic(semantic, "TEXCOORD") && string_equal(type, "vec2"))
        return "v_uv";
    return hlsl_is_semantic(semantic, "COLOR") && string_equal(type, "vec4") ? "v_color" : NULL;
}

static bool is_called(const char *text, Token name)
{
    int depth = 0;

    for (Token token = code_token_first(text); token.length > 0; token = code_token_after(token)) {
        depth += (*token.start == '{') - (*token.start == '}');
        if (depth > 0 && are_equal(token, name) && *code_token_after(token).start == '(')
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
    for (Token token = code_token_first(text); token.length > 0; token = code_token_after(token)) {
        Token profile =
            is_among(token, "CompileShader") ? code_token_after(code_token_after(token)) : code_token_after(token);
        Token name = *code_token_after(profile).start == ',' ? code_token_after(code_token_after(profile))
                                                             : code_token_after(profile);

        if (is_among(token, "compile CompileShader") && token_is_word(name) &&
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
    for (Token type = code_token_first(text); type.length > 0 && functions < MOST_FUNCTIONS;
         type = token_past_brackets(type)) {
        Token name = code_token_after(type);

        functions += starts_function(type);
        if (!starts_function(type) || !has_results_of(text, type, stage) || is_called(text, name))
            continue;
        if (is_among(name, "main"))
            string_list_free(names);
        if (!string_list_contains(names, "main"))
            add_name(names, name);
    }
}

bool hlsl_is_for_vulkan(const char *text)
{
    return strstr(text, "[[vk::") != NULL;
}

void hlsl_blank_techniques(char *text)
{
    for (Token token = code_token_first(text); token.length > 0; token = token_past_brackets(token)) {
        Token body = token;

        if (!is_among(token, "technique technique10 technique11 Technique"))
            continue;
        while (body.length > 0 && *body.start != '{')
            body = code_token_after(body);

        /* Directives stay, since an #if may open within it and close outside. */
        const char *end = token_past_brackets(body).start;
        for (Token blanked = token; blanked.start < end; blanked = code_token_after(blanked))
            memset((char *)blanked.start, ' ', blanked.length);
    }
}

/* Moves past one argument of a call, and returns whether its last word is declared as a matrix. */
static bool passes_matrix(const char *text, Token *token)
{
    Token last = {0};

    for (*token = code_token_after(*token); token->length > 0 && strchr(",);", *token->start) == NULL;
         *token = token_past_brackets(*token))
        last = token_is_word(*token) ? *token : last;
    for (Token type = code_token_first(text); last.length > 0 && type.length > 0; type = code_token_after(type))
        if (is_among(type, "float4x4 float4x3 float3x3 matrix") && are_equal(code_token_after(type), last))
            return true;
    return false;
}

bool hlsl_has_row_vectors(const char *text)
{
    enum { MOST_CALLS = 50 };
    const char *call = text;

    for (int i = 0; i < MOST_CALLS && (call = glsl_find_name(call, "mul", strlen("mul"))) != NULL; i++) {
        Token token = code_token_first(call += strlen("mul"));
        bool is_first = passes_matrix(text, &token);

        if (passes_matrix(text, &token) != is_first)
            return !is_first;
    }
    return false;
}

bool hlsl_is_direct3d_9(const char *text)
{
    for (Token token = code_token_first(text); token.length > 0; token = code_token_after(token))
        if (is_among(token, "tex2D tex2Dlod tex2Dproj tex2Dbias tex2Dgrad sampler2D VPOS"))
            return true;
    return strcasestr(text, "SV_Target") == NULL && strcasestr(text, "SV_Position") == NULL;
}
