#include "harness/mutants.h"

#include "base/glsl.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool token_is(Token token, const char *word)
{
    return strlen(word) == token.length && strncmp(token.start, word, token.length) == 0;
}

static bool token_is_word(Token token)
{
    return isalpha((unsigned char)token.start[0]) || token.start[0] == '_';
}

static Token token_after(Token token)
{
    token.start = glsl_next_token(token.start + token.length, &token.length);
    return token;
}

/* From the start of `first` to the end of `last`. */
static Token token_run(Token first, Token last)
{
    return (Token){first.start, (size_t)(last.start + last.length - first.start)};
}

/* Finding texture coordinates. */

/* An engine's macro often ends in the function's name, as COMPAT_TEXTURE does. */
static bool calls(Token token, const char *function)
{
    size_t length = strlen(function);
    if (token.length < length)
        return false;

    const char *tail = token.start + token.length - length;
    return strncasecmp(tail, function, length) == 0 && (tail == token.start || tail[-1] == '_');
}

static bool reads_texture(Token token)
{
    static const char *const functions[] = {
        "texture",     "texture2D",         "texture2DLod",  "texture2DLodEXT", "texture2DGradEXT",
        "textureLod",  "textureLodOffset",  "textureOffset", "textureGather",   "textureGatherOffset",
        "textureGrad", "textureGradOffset", "Texel",         "tex2D",           "Sample",
        "SampleLevel", "SampleBias",        "SampleGrad",
    };

    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (calls(token, functions[i]))
            return true;
    return false;
}

/* Up to the next comma, semicolon or closing bracket that is not its own. It is empty if a directive cuts into it. */
static Token expression_at(Token first)
{
    Token expression = {first.start, 0};
    int depth = 0;

    for (Token token = first; token.length > 0 && strchr("#{}", token.start[0]) == NULL; token = token_after(token)) {
        if (depth == 0 && strchr(",;)]", token.start[0]) != NULL)
            return expression;
        depth += (strchr("([", token.start[0]) != NULL) - (strchr(")]", token.start[0]) != NULL);
        expression = token_run(first, token);
    }
    return (Token){first.start, 0};
}

/* Whether a read of a texture starts at `token`. */
static bool coordinate_in_read(Token before, Token token, Coordinate *coordinate)
{
    bool fetches = calls(token, "texelFetch") || calls(token, "texelFetchOffset");
    Token bracket = token_after(token);

    if (!(fetches || reads_texture(token)) || !token_is(bracket, "(") || token_is(before, "define"))
        return false;

    Token first = token_after(bracket);
    Token sampler = expression_at(first);
    Token comma = token_after(sampler);
    bool declares_parameter = token_is_word(first) && token_is_word(token_after(first));
    if (declares_parameter || !token_is(comma, ","))
        return false;

    *coordinate =
        (Coordinate){fetches ? COORDINATE_TEXEL : COORDINATE_VALUE, expression_at(token_after(comma)), sampler};
    return coordinate->expression.length > 0;
}

/* A vertex shader does not show what its outputs are for, so the name has to tell. */
static bool is_named_like_coordinate(Token token)
{
    char *name = string_printf("%.*s", (int)token.length, token.start);
    bool is_like = token_is_word(token) && (strcasestr(name, "uv") != NULL ||
                                            (strcasestr(name, "coord") != NULL && strcasestr(name, "frag") == NULL));

    free(name);
    return is_like;
}

static bool is_declared_as_other_than_vector(const char *text, Token name)
{
    static const char *const types[] = {"float", "int", "uint", "bool", "ivec2", "uvec2", "mat2", "mat3", "mat4"};

    for (Token token = token_after((Token){text, 0}), next; token.length > 0; token = next) {
        next = token_after(token);
        if (next.length != name.length || strncmp(next.start, name.start, name.length) != 0)
            continue;
        for (size_t i = 0; i < COUNT_OF(types); i++)
            if (token_is(token, types[i]))
                return true;
    }
    return false;
}

/* The name with any index, as in gl_TexCoord[0]. */
static Token variable_at(Token name)
{
    Token bracket = token_after(name);

    return token_is(bracket, "[") ? token_run(name, token_after(expression_at(token_after(bracket)))) : name;
}

/* The token after a variable, past any `.xy` or `.st`. */
static Token after_first_pair(Token variable)
{
    Token dot = token_after(variable);
    Token pair = token_after(dot);

    return token_is(dot, ".") && (token_is(pair, "xy") || token_is(pair, "st")) ? token_after(pair) : dot;
}

/* Whether the assignment of a coordinate starts at `token`. */
static bool coordinate_in_assignment(const char *text, Token before, Token token, Coordinate *coordinate)
{
    bool declares = token_is(before, "vec2") || token_is(before, "float2");
    bool starts_statement = strchr(";{})", before.start[0]) != NULL || token_is(before, "else");

    if (!(declares || starts_statement) || !is_named_like_coordinate(token))
        return false;

    Token variable = declares ? token : variable_at(token);
    Token equals = after_first_pair(variable);
    if (!token_is(equals, "=") || (!declares && is_declared_as_other_than_vector(text, token)))
        return false;

    *coordinate =
        (Coordinate){declares ? COORDINATE_VALUE : COORDINATE_ASSIGNED, expression_at(token_after(equals)), variable};
    return coordinate->expression.length > 0;
}

/* Listing the mutations of a text. */

typedef struct {
    const char *text;
    Mutations *mutations;
    const char *counted; /* lines are counted up to here */
    int line, column;
} Scanner;

static bool is_number(Token token)
{
    return isdigit((unsigned char)token.start[0]) || (token.start[0] == '.' && token.length > 1);
}

static void add(Scanner *scanner, Token token, const char *replacement)
{
    for (; scanner->counted < token.start; scanner->counted++) {
        scanner->line += *scanner->counted == '\n';
        scanner->column = *scanner->counted == '\n' ? 1 : scanner->column + 1;
    }

    Mutation mutation = {.offset = (size_t)(token.start - scanner->text),
                         .length = token.length,
                         .line = scanner->line,
                         .column = scanner->column};
    snprintf(mutation.replacement, sizeof mutation.replacement, "%s", replacement);
    ARRAY_PUSH(scanner->mutations, mutation);
}

/* The coordinate lies ahead of the scanner, so a copy does the counting. */
static void flip_coordinate(Scanner scanner, Coordinate coordinate)
{
    for (Flip flip = FLIP_X; flip < FLIP_COUNT; flip++) {
        add(&scanner, coordinate.expression, "");
        scanner.mutations->items[scanner.mutations->count - 1].flip = flip;
        scanner.mutations->items[scanner.mutations->count - 1].coordinate = coordinate;
    }
}

/* A float grows by half, or from 0 to a half; a whole number, by one. */
static void mutate_number(Scanner *scanner, Token token)
{
    double value = strtod(token.start, NULL);
    char digits[32];

    if (strspn(token.start, "0123456789") >= token.length) {
        snprintf(digits, sizeof digits, "%.9g", value + 1);
    } else {
        int length = snprintf(digits, sizeof digits, "%.7g", value != 0 ? 1.5 * value : 0.5);
        if (strpbrk(digits, ".e") == NULL)
            snprintf(digits + length, sizeof digits - (size_t)length, ".0");
    }
    add(scanner, token, digits);
}

/* One component becomes its neighbour; of several, the first two change places. */
static void mutate_swizzle(Scanner *scanner, Token token)
{
    static const char *const alphabets[] = {"xyzw", "rgba", "stpq"};

    for (size_t i = 0; i < COUNT_OF(alphabets) && token.length <= 4; i++) {
        if (strspn(token.start, alphabets[i]) < token.length)
            continue;

        const char *letter = strchr(alphabets[i], token.start[0]);
        char swizzle[5] = "";
        memcpy(swizzle, token.start, token.length);
        swizzle[0] = letter[letter == alphabets[i] ? 1 : -1];
        if (token.length > 1 && token.start[0] != token.start[1]) {
            swizzle[0] = token.start[1];
            swizzle[1] = token.start[0];
        }
        add(scanner, token, swizzle);
    }
}

static void mutate_token(Scanner *scanner, Token before, Token token)
{
    static const char *const swaps[][2] = {
        {"+", "-"},   {"-", "+"},   {"*", "/"},   {"/", "*"},   {"+=", "-="},   {"-=", "+="},
        {"*=", "/="}, {"/=", "*="}, {"<", ">"},   {">", "<"},   {"<=", ">"},    {">=", "<"},
        {"==", "!="}, {"!=", "=="}, {"&&", "||"}, {"||", "&&"}, {"min", "max"}, {"max", "min"},
    };
    Coordinate coordinate;

    if (coordinate_in_read(before, token, &coordinate))
        flip_coordinate(*scanner, coordinate);
    if (is_number(token))
        mutate_number(scanner, token);
    if (token_is(before, ".") && token_is_word(token))
        mutate_swizzle(scanner, token);
    for (size_t i = 0; i < COUNT_OF(swaps); i++)
        if (token_is(token, swaps[i][0]))
            add(scanner, token, swaps[i][1]);
}

/* Assignments, calls and `discard`. Without a declaration or a `return` nothing would compile. */
static void drop_statement(Scanner *scanner, Token first)
{
    static const char *const keywords[] = {"if", "else", "for", "while", "do", "return"};
    Token last = first;

    if (!token_is_word(first) || token_is_word(token_after(first)))
        return;
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (token_is(first, keywords[i]))
            return;

    while (last.length > 0 && strchr(";{}#", last.start[0]) == NULL)
        last = token_after(last);
    if (token_is(last, ";"))
        add(scanner, token_run(first, last), ";");
}

void mutations_find(const char *text, Mutations *mutations)
{
    Scanner scanner = {text, mutations, text, 1, 1};
    Token before = {";", 1};
    Coordinate coordinate;
    int braces = 0;
    int brackets = 0;

    for (Token token = token_after((Token){text, 0}); token.length > 0; token = token_after(token)) {
        if (token_is(token, "#")) { /* of the preprocessor's lines, only the bodies of macros are mutated */
            const char *end = token.start + strcspn(token.start, "\n");
            bool is_macro = token_is(token_after(token), "define");

            for (Token next = token_after(token); next.length > 0 && next.start < end;
                 token = next, next = token_after(next))
                if (is_macro)
                    mutate_token(&scanner, token, next);
            continue;
        }

        if (braces > 0 && brackets == 0 && (strchr(";{})", before.start[0]) != NULL || token_is(before, "else")))
            drop_statement(&scanner, token);
        if (brackets == 0 && coordinate_in_assignment(text, before, token, &coordinate))
            flip_coordinate(scanner, coordinate);
        mutate_token(&scanner, before, token);
        braces += token_is(token, "{") - token_is(token, "}");
        brackets += token_is(token, "(") - token_is(token, ")");
        before = token;
    }
}

/* Appends what stands in for the expression. It evaluates the expression once, and keeps its line breaks. Each form is
 * valid in every version of GLSL that has the construct which it changes. */
static void write_flipped(const Coordinate *coordinate, Flip flip, const char *pair, Text *text)
{
    char *value = string_printf("%.*s", (int)coordinate->expression.length, coordinate->expression.start);
    char *subject = string_printf("%.*s", (int)coordinate->subject.length, coordinate->subject.start);
    int x = flip == FLIP_X;
    int y = flip == FLIP_Y;
    char axis = x ? 'x' : 'y';

    if (coordinate->kind == COORDINATE_ASSIGNED && flip == FLIP_DIAGONAL)
        text_printf(text, "%s, %s.xy = %s.yx", value, subject, subject);
    else if (coordinate->kind == COORDINATE_ASSIGNED)
        text_printf(text, "%s, %s.%c = 1.0 - %s.%c", value, subject, axis, subject, axis);
    else if (flip == FLIP_DIAGONAL)
        text_printf(text, "(%s).yx", value);
    else if (coordinate->kind == COORDINATE_TEXEL)
        text_printf(text, "ivec2(%d, %d) * (textureSize(%s, 0) - 1) + ivec2(%d, %d) * (%s)", x, y, subject, 1 - 2 * x,
                    1 - 2 * y, value);
    else
        text_printf(text, "%s(%d, %d) + %s(%d, %d) * (%s)", pair, x, y, pair, 1 - 2 * x, 1 - 2 * y, value);
    free(subject);
    free(value);
}

char *mutation_apply(const char *text, const Mutation *mutation)
{
    Text mutant = {0};

    text_append_bytes(&mutant, text, mutation->offset);
    if (mutation->flip != FLIP_NONE) {
        write_flipped(&mutation->coordinate, mutation->flip,
                      glsl_mentions(text, "float2") && !glsl_mentions(text, "vec2") ? "float2" : "vec2", &mutant);
    } else {
        /* The spaces keep a new operator from joining its neighbour, as in `a - -b`. */
        text_printf(&mutant, " %s ", mutation->replacement);
        for (size_t i = 0; i < mutation->length; i++)
            text_append(&mutant, text[mutation->offset + i] == '\n' ? "\n" : "");
    }
    text_append(&mutant, text + mutation->offset + mutation->length);
    return text_release(&mutant);
}

char *mutation_describe(const char *text, const Mutation *mutation)
{
    static const char *const flips[FLIP_COUNT] = {"", "was flipped in x", "was flipped in y", "had x and y swapped"};
    const char *original = text + mutation->offset;
    size_t first_line = strcspn(original, "\r\n");
    int shown = (int)(first_line < mutation->length ? first_line : mutation->length);

    if (mutation->flip != FLIP_NONE)
        return string_printf("`%.*s` %s", shown, original, flips[mutation->flip]);
    if (string_equal(mutation->replacement, ";"))
        return string_printf("`%.*s` was dropped", shown, original);
    return string_printf("`%.*s` became `%s`", shown, original, mutation->replacement);
}
