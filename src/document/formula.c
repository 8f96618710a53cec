#include "document/formula.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_FORMULA = 200 }; /* which also bounds how deep it goes */

static const char SWIZZLE_LETTERS[] = "xyzwrgba";

typedef struct {
    const FieldReader *reader;
    const Node *node;
    const char *owner;
    bool is_attribute;
    const char *next;
} Parser;

static size_t swizzle_index(char letter)
{
    return (size_t)(strchr(SWIZZLE_LETTERS, letter) - SWIZZLE_LETTERS) % 4;
}

static Formula *add(const Parser *parser, Formula formula)
{
    return memcpy(arena_allocate(parser->reader->arena, 1, sizeof formula), &formula, sizeof formula);
}

static Formula *fail(const Parser *parser, const char *cause)
{
    (void)FAIL_AT(parser->reader->error, parser->node->place, "'%s' cannot be '%s': %s", parser->owner,
                  node_arithmetic(parser->node), cause);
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
    return arena_adopt(parser->reader->arena, string_trimmed(start, (size_t)(parser->next - start)));
}

bool formula_fail_unknown_source(const FieldReader *reader, const Node *node, const char *owner, bool is_attribute)
{
    ARRAY(const char *) names = {0};
    int unused = 0;

    if (!is_attribute && source_find(ATTRIBUTE_SOURCE_TABLE, node->text) != NULL)
        return FAIL_AT(reader->error, node->place,
                       "'%s' belongs to a particle, so it cannot feed the uniform '%s'; declare a varying, and bind "
                       "that under 'attributes'",
                       node->text, owner);
    for (const Source *source = is_attribute ? ATTRIBUTE_SOURCE_TABLE : UNIFORM_SOURCE_TABLE; source->name != NULL;
         source++)
        ARRAY_PUSH(&names, source->name);
    ARRAY_PUSH(&names, NULL);
    field_read_word(reader, &(Field){.key = owner}, node, names.items, &unused);
    free(names.items);
    return false;
}

static Formula *parse_source(Parser *parser)
{
    const Node name = {.kind = NODE_SCALAR, .place = parser->node->place, .text = take_word(parser)};
    const Source *source = parser->is_attribute ? source_find(ATTRIBUTE_SOURCE_TABLE, name.text) : NULL;

    source = source != NULL ? source : source_find(UNIFORM_SOURCE_TABLE, name.text);
    if (source == NULL) {
        formula_fail_unknown_source(parser->reader, &name, parser->owner, parser->is_attribute);
        return NULL;
    }
    if (source->numbers == 0 || source->numbers > 4)
        return fail(parser, "only numbers and vectors go into arithmetic or an attribute");
    return add(parser, (Formula){FORMULA_SOURCE, source->numbers, .source = source});
}

/* Arithmetic works on each number apart, so picking from its result is picking from each vector in it. */
static Formula *pick(const Parser *parser, const Formula *formula, const char *swizzle)
{
    Formula *picked = add(parser, *formula);
    char *letters = arena_string(parser->reader->arena, swizzle);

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

static Formula *combine(const Parser *parser, char operation, const Formula *left, const Formula *right)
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
        return parse_swizzle(parser, parse_source(parser));

    size_t length = strspn(parser->next, "0123456789.");
    if (length > 0 && tolower((unsigned char)parser->next[length]) == 'e') {
        length += 1 + strspn(parser->next + length + 1, "+-");
        length += strspn(parser->next + length, "0123456789");
    }

    Formula number = {FORMULA_NUMBER, .numbers = 1};
    if (!string_to_number(arena_adopt(parser->reader->arena, string_trimmed(parser->next, length)), &number.number))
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
    return parse_chain(parser, "*/", parse_factor);
}

static Formula *parse_sum(Parser *parser)
{
    return parse_chain(parser, "+-", parse_product);
}

const Formula *formula_read(const FieldReader *reader, const Node *node, const char *owner, bool is_attribute)
{
    Parser parser = {reader, node, owner, is_attribute, node_arithmetic(node)};

    if (strlen(parser.next) > LONGEST_FORMULA)
        return fail(&parser, "that is past the limit of 200 characters");

    Formula *formula = parse_sum(&parser);
    if (formula == NULL)
        return NULL;
    formula->text = node_arithmetic(node);
    return *parser.next == '\0' ? formula : fail(&parser, "join sources and numbers with + - * / and brackets");
}

bool formula_reads(const Formula *formula, const Source *source)
{
    if (formula->kind == FORMULA_OPERATION)
        return formula_reads(formula->left, source) || formula_reads(formula->right, source);
    return formula->kind == FORMULA_TRACK ? string_equal(source->name, "time") : formula->source == source;
}

float formula_value(const Formula *formula, size_t index, const AttributeValues *particle,
                    const UniformValues *uniforms)
{
    index = formula->numbers > 1 ? index : 0;
    if (formula->kind == FORMULA_NUMBER)
        return (float)formula->number;
    if (formula->kind == FORMULA_TRACK)
        return (float)curve_number(&formula->track, uniforms->time[0]);
    if (formula->kind == FORMULA_SOURCE) {
        const float *values = formula->source->is_uniform ? (const float *)uniforms : (const float *)particle;

        return values[formula->source->first +
                      (formula->swizzle != NULL ? swizzle_index(formula->swizzle[index]) : index)];
    }

    float left = formula_value(formula->left, index, particle, uniforms);
    float right = formula_value(formula->right, index, particle, uniforms);
    switch (formula->operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    default:
        return left / right;
    }
}
