#include "harness/mutants.h"

#include <stdio.h>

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
static void turn_coordinate(Scanner scanner, Coordinate coordinate)
{
    for (Turn turn = TURN_FLIP_X; turn < TURN_COUNT; turn++) {
        add(&scanner, coordinate.expression, "");
        scanner.mutations->items[scanner.mutations->count - 1].turn = turn;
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
        turn_coordinate(*scanner, coordinate);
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
            turn_coordinate(scanner, coordinate);
        mutate_token(&scanner, before, token);
        braces += token_is(token, "{") - token_is(token, "}");
        brackets += token_is(token, "(") - token_is(token, ")");
        before = token;
    }
}

char *mutation_apply(const char *text, const Mutation *mutation)
{
    Text mutant = {0};

    text_append_bytes(&mutant, text, mutation->offset);
    if (mutation->turn != TURN_NONE) {
        coordinate_write_turned(&mutation->coordinate, mutation->turn, &mutant);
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
    const char *original = text + mutation->offset;
    size_t first_line = strcspn(original, "\r\n");
    int shown = (int)(first_line < mutation->length ? first_line : mutation->length);

    if (mutation->turn != TURN_NONE)
        return string_printf("`%.*s` %s", shown, original, turn_describe(mutation->turn));
    if (string_equal(mutation->replacement, ";"))
        return string_printf("`%.*s` was dropped", shown, original);
    return string_printf("`%.*s` became `%s`", shown, original, mutation->replacement);
}
