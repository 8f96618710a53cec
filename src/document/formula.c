#include "document/formula.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_FORMULA = 200 }; /* which also bounds how deep it goes */

static const char SWIZZLE_LETTERS[] = "xyzwrgba";

typedef struct {
    Arena *arena;
    VariableFinder *find;
    ParsedFormula result;
    const char *next;
} Parser;

size_t swizzle_index(char letter)
{
    return (size_t)(strchr(SWIZZLE_LETTERS, letter) - SWIZZLE_LETTERS) % 4;
}

static Formula *add(const Parser *parser, Formula formula)
{
    return memcpy(arena_allocate(parser->arena, 1, sizeof formula), &formula, sizeof formula);
}

static Formula *fail(Parser *parser, const char *mistake)
{
    parser->result.mistake = mistake;
    return NULL;
}

/* Moves past the next character if it is one of these, and returns it; otherwise 0. */
static char take(Parser *parser, const char *characters)
{
    parser->next += strspn(parser->next, " \t");
    if (*parser->next == '\0' || strchr(characters, *parser->next) == NULL)
        return 0;
    return *parser->next++;
}

static const char *take_word(Parser *parser)
{
    const char *start = parser->next;

    while (isalnum((unsigned char)*parser->next) || *parser->next == '_')
        parser->next++;
    return arena_adopt(parser->arena, string_trimmed(start, (size_t)(parser->next - start)));
}

static Formula *parse_variable(Parser *parser)
{
    const char *name = take_word(parser);
    Variable variable = parser->find(name);

    if (variable.meaning == NULL) {
        parser->result.unknown_name = name;
        return NULL;
    }
    if (variable.numbers == 0 || variable.numbers > 4)
        return fail(parser, "only numbers and vectors go into arithmetic or an attribute");
    return add(parser, (Formula){FORMULA_VARIABLE, variable.numbers, .meaning = variable.meaning});
}

/* Arithmetic works on each number apart, so picking from its result is picking from each vector in it. */
static Formula *pick(const Parser *parser, const Formula *formula, const char *swizzle)
{
    Formula *picked = add(parser, *formula);
    char *letters = arena_string(parser->arena, swizzle);

    picked->numbers = strlen(swizzle);
    if (formula->kind == FORMULA_OPERATION) {
        picked->left = formula->left->numbers > 1 ? pick(parser, formula->left, swizzle) : formula->left;
        picked->right = formula->right->numbers > 1 ? pick(parser, formula->right, swizzle) : formula->right;
    }
    for (char *letter = letters; formula->swizzle != NULL && *letter != '\0'; letter++)
        *letter = formula->swizzle[swizzle_index(*letter)];
    picked->swizzle = letters;
    return picked;
}

/* The formula, with the swizzle that follows it if there is one. */
static Formula *parse_swizzle(Parser *parser, Formula *formula)
{
    if (formula == NULL || take(parser, ".") == 0)
        return formula;

    const char *swizzle = take_word(parser);
    size_t count = strlen(swizzle);
    if (count < 1 || count > 4 || strspn(swizzle, SWIZZLE_LETTERS) < count)
        return fail(parser, "a swizzle is one to four of xyzw or rgba");
    for (size_t i = 0; i < count; i++)
        if (swizzle_index(swizzle[i]) >= formula->numbers)
            return fail(parser, "the swizzle picks a number that the source does not have");
    return parse_swizzle(parser, pick(parser, formula, swizzle));
}

static Formula *combine(Parser *parser, char operation, const Formula *left, const Formula *right)
{
    if (right == NULL)
        return NULL;
    if (left->numbers != right->numbers && left->numbers > 1 && right->numbers > 1)
        return fail(parser, "its vectors differ in length; pick from one, as in position.xy");
    return add(parser, (Formula){FORMULA_OPERATION, left->numbers > 1 ? left->numbers : right->numbers,
                                 .operation = operation, .left = left, .right = right});
}

static Formula *parse_sum(Parser *parser);

static Formula *parse_factor(Parser *parser)
{
    if (take(parser, "+") != 0)
        return parse_factor(parser);
    if (take(parser, "-") != 0)
        return combine(parser, '-', add(parser, (Formula){FORMULA_NUMBER, .numbers = 1}), parse_factor(parser));
    if (take(parser, "(") != 0) {
        Formula *inner = parse_sum(parser);

        return inner == NULL || take(parser, ")") != 0 ? parse_swizzle(parser, inner)
                                                       : fail(parser, "a bracket is not closed");
    }
    if (isalpha((unsigned char)*parser->next))
        return parse_swizzle(parser, parse_variable(parser));

    size_t length = strspn(parser->next, "0123456789.");
    if (length > 0 && tolower((unsigned char)parser->next[length]) == 'e') {
        length += 1 + strspn(parser->next + length + 1, "+-");
        length += strspn(parser->next + length, "0123456789");
    }

    Formula number = {FORMULA_NUMBER, .numbers = 1};
    if (!string_to_number(arena_adopt(parser->arena, string_trimmed(parser->next, length)), &number.number))
        return fail(parser, "a number or a source is missing");
    parser->next += length;
    return add(parser, number);
}

static Formula *parse_chain(Parser *parser, const char *operations, Formula *(*parse_part)(Parser *))
{
    Formula *formula = parse_part(parser);

    while (formula != NULL) {
        char operation = take(parser, operations);

        if (operation == 0)
            break;
        formula = combine(parser, operation, formula, parse_part(parser));
    }
    return formula;
}

static Formula *parse_product(Parser *parser)
{
    return parse_chain(parser, "*/%", parse_factor);
}

static Formula *parse_sum(Parser *parser)
{
    return parse_chain(parser, "+-", parse_product);
}

ParsedFormula formula_parse(Arena *arena, const char *text, VariableFinder *find)
{
    if (strlen(text) > LONGEST_FORMULA)
        return (ParsedFormula){.mistake = "that is past the limit of 200 characters"};

    Parser parser = {.arena = arena, .find = find, .next = text};
    Formula *formula = parse_sum(&parser);
    if (formula == NULL)
        return parser.result;
    if (*parser.next != '\0')
        return (ParsedFormula){.mistake = "join sources and numbers with + - * / % and brackets"};
    formula->text = text;
    return (ParsedFormula){.formula = formula};
}
