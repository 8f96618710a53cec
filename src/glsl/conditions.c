#include "glsl/conditions.h"

#include "base/hash.h"
#include "base/hash_map.h"

#include <ctype.h>
#include <string.h>

enum { MOST_TOKENS = 1000, DEEPEST_MACRO = 32 }; /* of one condition; past them it is left to the driver */

/* Some conditions only the driver can decide. Each of the 64 bits stands for one combination of outcomes of the first
 * six such conditions, so that an include guard is still known to hold wherever its file was read. A bit that is in
 * neither set is unknown. */
typedef struct {
    uint64_t yes, no;
} Truth;

static const Truth YES = {UINT64_MAX, 0};
static const Truth NO = {0, UINT64_MAX};
static const Truth UNKNOWN = {0, 0};
static const uint64_t SPLITS[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                  0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

/* Prefixes of the macros that a driver may define, or that assemble.c defines above the text after this has run. */
static const char *const FOREIGN_MACROS[] = {
    "GL_",     "gl_",       "__LINE__", "__FILE__",    "__VERSION__",      "__GLSL_CG",      "__have_builtin",
    "varying", "attribute", "main",     "SHADER_HAS_", "SHADER_DECLARES_", "SHADER_USES_IN", "texture2D"};

typedef struct {
    Truth is_defined;
    const char *body; /* NULL if it is not always the same. That of a macro with arguments starts with their bracket */
    bool has_arguments;
} Macro;

/* An #if whose #endif is still to come. */
typedef struct {
    Truth outer; /* the reach before it */
    Truth taken; /* whether any of its conditions has held so far */
} Group;

struct Conditions {
    HashMap macros; /* by the hash of a name */
    ARRAY(Group) groups;
    Truth reach;
    size_t splits, changes;
    bool doubts_undefined;
    Arena arena;
};

static Truth opposite(Truth truth)
{
    return (Truth){truth.no, truth.yes};
}

static Truth both(Truth a, Truth b)
{
    return (Truth){a.yes & b.yes, a.no | b.no};
}

static Truth either(Truth a, Truth b)
{
    return (Truth){a.yes | b.yes, a.no & b.no};
}

/* Only the combinations in which the compiler reaches this line count. */
static Certainty certainty_here(const Conditions *conditions, Truth truth)
{
    uint64_t elsewhere = conditions->reach.no;

    return (truth.no | elsewhere) == UINT64_MAX ? NEVER : (truth.yes | elsewhere) == UINT64_MAX ? ALWAYS : PERHAPS;
}

static size_t word_length(const char *text)
{
    size_t length = 0;

    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

static const char *past_blanks(const char *text)
{
    return text + strspn(text, " \t\f\v");
}

/* The macro that the word at `name` stands for. */
static Macro macro_named(const Conditions *conditions, const char *name)
{
    const Macro *known = hash_map_get(&conditions->macros, hash_bytes(0, name, word_length(name)));

    for (size_t i = 0; known == NULL && i < COUNT_OF(FOREIGN_MACROS); i++)
        if (string_starts_with(name, FOREIGN_MACROS[i]))
            return (Macro){.is_defined = UNKNOWN};
    return known != NULL ? *known : (Macro){.is_defined = conditions->doubts_undefined ? UNKNOWN : NO};
}

static void store_macro(Conditions *conditions, const char *name, Macro macro)
{
    uint64_t hash = hash_bytes(0, name, word_length(name));
    Macro *stored = (Macro *)hash_map_get(&conditions->macros, hash);

    if (stored == NULL) {
        stored = arena_allocate(&conditions->arena, 1, sizeof *stored);
        hash_map_add(&conditions->macros, hash, stored);
    }
    *stored = macro;
    conditions->changes++;
}

static void define(Conditions *conditions, const char *name)
{
    const char *rest = name + word_length(name);
    Macro old = macro_named(conditions, name);
    Macro macro = {either(old.is_defined, conditions->reach), past_blanks(rest), *rest == '('};
    bool is_alike = old.body != NULL && string_equal(old.body, macro.body) && old.has_arguments == macro.has_arguments;

    if (is_alike && certainty_here(conditions, old.is_defined) == ALWAYS)
        return;
    macro.body = is_alike || (old.is_defined.no | conditions->reach.yes) == UINT64_MAX
                     ? arena_string(&conditions->arena, macro.body)
                     : NULL;
    store_macro(conditions, name, macro);
}

static void undefine(Conditions *conditions, const char *name)
{
    Macro macro = macro_named(conditions, name);

    if (certainty_here(conditions, macro.is_defined) == NEVER)
        return;
    macro.is_defined = both(macro.is_defined, opposite(conditions->reach));
    store_macro(conditions, name, macro);
}

/* Part of a condition. Of one whose number is not known, it may still be known whether that is 0. */
typedef struct {
    bool is_known;
    int64_t number;
    Truth truth;
} Value;

/* Compilers differ in what they make of more than 32 bits. */
static Value value_of_number(int64_t number)
{
    return number < INT32_MIN || number > INT32_MAX ? (Value){0} : (Value){true, number, number != 0 ? YES : NO};
}

static Value value_of_truth(const Conditions *conditions, Truth truth)
{
    Certainty certainty = certainty_here(conditions, truth);

    return certainty == PERHAPS ? (Value){.truth = truth} : value_of_number(certainty == ALWAYS);
}

/* With the longer of two that start alike first. Those of a higher level bind more tightly; 0 joins no two values. */
static const struct Operator {
    const char *text;
    int level;
} OPERATORS[] = {{"||", 1}, {"&&", 2}, {"|", 3},  {"^", 4}, {"&", 5}, {"==", 6}, {"!=", 6}, {"<<", 8},
                 {">>", 8}, {"<=", 7}, {">=", 7}, {"<", 7}, {">", 7}, {"+", 9},  {"-", 9},  {"*", 10},
                 {"/", 10}, {"%", 10}, {"!", 0},  {"~", 0}, {"(", 0}, {")", 0}};

typedef struct {
    const struct Operator *op; /* NULL for a value */
    Value value;
} Token;

/* One condition, with its macros expanded. */
typedef struct {
    const Conditions *conditions;
    ARRAY(Token) tokens;
    size_t next, macros_expanded;
    bool is_opaque; /* it is faulty, or needs the text of a macro that is not known */
} Expression;

static void add_tokens(Expression *expression, const char *text, int depth);

/* `text` follows the word `defined`. Returns what follows the name and its brackets. */
static const char *add_defined(Expression *expression, const char *text)
{
    bool has_brackets = *past_blanks(text) == '(';
    const char *name = past_blanks(past_blanks(text) + has_brackets);
    const char *end = past_blanks(name + word_length(name));
    Truth truth = macro_named(expression->conditions, name).is_defined;

    ARRAY_PUSH(&expression->tokens, (Token){.value = value_of_truth(expression->conditions, truth)});
    expression->is_opaque |= word_length(name) == 0 || (has_brackets && *end != ')');
    return end + (has_brackets && *end == ')');
}

/* A name that is no macro counts as 0. The macros of a driver are single numbers. */
static void add_name(Expression *expression, const char *name, int depth)
{
    Macro macro = macro_named(expression->conditions, name);
    Certainty is_defined = certainty_here(expression->conditions, macro.is_defined);

    if (is_defined == NEVER || (is_defined == PERHAPS && string_starts_with(name, "GL_")))
        ARRAY_PUSH(&expression->tokens, (Token){.value = is_defined == NEVER ? value_of_number(0) : (Value){0}});
    else if (is_defined == PERHAPS || macro.body == NULL || macro.has_arguments || depth == DEEPEST_MACRO ||
             ++expression->macros_expanded > MOST_TOKENS)
        expression->is_opaque = true;
    else
        add_tokens(expression, macro.body, depth + 1);
}

static const char *add_number(Expression *expression, const char *text)
{
    char *end = NULL;

    ARRAY_PUSH(&expression->tokens, (Token){.value = value_of_number(strtoll(text, &end, 0))});
    expression->is_opaque |= end != text + word_length(text);
    return text + word_length(text);
}

static const char *add_operator(Expression *expression, const char *text)
{
    for (const struct Operator *op = OPERATORS; op < OPERATORS + COUNT_OF(OPERATORS); op++) {
        if (string_starts_with(text, op->text)) {
            ARRAY_PUSH(&expression->tokens, (Token){.op = op});
            return text + strlen(op->text);
        }
    }
    expression->is_opaque = true;
    return text;
}

static void add_tokens(Expression *expression, const char *text, int depth)
{
    for (text = past_blanks(text); *text != '\0' && !expression->is_opaque; text = past_blanks(text)) {
        size_t length = word_length(text);

        if (length == 0) {
            text = add_operator(expression, text);
        } else if (isdigit((unsigned char)*text)) {
            text = add_number(expression, text);
        } else if (length == strlen("defined") && string_starts_with(text, "defined")) {
            text = add_defined(expression, text + length);
        } else {
            add_name(expression, text, depth);
            text += length;
        }
        expression->is_opaque |= expression->tokens.count > MOST_TOKENS;
    }
}

static Value compute(const char *op, int64_t a, int64_t b)
{
    bool is_shift = string_equal(op, "<<") || string_equal(op, ">>");

    if (is_shift ? a < 0 || b < 0 || b > 31 : strchr("/%", *op) != NULL && b == 0)
        return (Value){0};
    if (is_shift)
        return value_of_number(*op == '<' ? a << b : a >> b);
    switch (*op) {
    case '<':
        return value_of_number(a < b || (op[1] == '=' && a == b));
    case '>':
        return value_of_number(a > b || (op[1] == '=' && a == b));
    case '=':
    case '!':
        return value_of_number((a == b) == (*op == '='));
    case '|':
        return value_of_number(a | b);
    case '^':
        return value_of_number(a ^ b);
    case '&':
        return value_of_number(a & b);
    case '+':
        return value_of_number(a + b);
    case '-':
        return value_of_number(a - b);
    case '*':
        return value_of_number(a * b);
    default:
        return value_of_number(*op == '/' ? a / b : a % b);
    }
}

static bool take(Expression *expression, const char *text)
{
    const struct Operator *op =
        expression->next < expression->tokens.count ? expression->tokens.items[expression->next].op : NULL;
    bool is_there = op != NULL && string_equal(op->text, text);

    expression->next += is_there;
    return is_there;
}

static Value evaluate(Expression *expression, int least_level);

static Value evaluate_operand(Expression *expression)
{
    if (take(expression, "+"))
        return evaluate_operand(expression);
    if (take(expression, "!"))
        return value_of_truth(expression->conditions, opposite(evaluate_operand(expression).truth));

    bool is_negated = take(expression, "-");
    if (is_negated || take(expression, "~")) {
        Value value = evaluate_operand(expression);

        return value.is_known ? value_of_number(is_negated ? -value.number : ~value.number) : (Value){0};
    }
    if (take(expression, "(")) {
        Value value = evaluate(expression, 1);

        expression->is_opaque |= !take(expression, ")");
        return value;
    }
    if (expression->next < expression->tokens.count && expression->tokens.items[expression->next].op == NULL)
        return expression->tokens.items[expression->next++].value;
    expression->is_opaque = true;
    return (Value){0};
}

static Value evaluate(Expression *expression, int least_level)
{
    Value left = evaluate_operand(expression);

    while (expression->next < expression->tokens.count) {
        const struct Operator *op = expression->tokens.items[expression->next].op;
        if (op == NULL || op->level < least_level)
            break;

        expression->next++;
        Value right = evaluate(expression, op->level + 1);
        if (string_equal(op->text, "||") || string_equal(op->text, "&&"))
            left = value_of_truth(expression->conditions, (*op->text == '|' ? either : both)(left.truth, right.truth));
        else
            left = left.is_known && right.is_known ? compute(op->text, left.number, right.number) : (Value){0};
    }
    return left;
}

static Truth truth_of(const Conditions *conditions, Directive directive)
{
    const char *rest = past_blanks(directive.word + directive.word_length);

    if (directive_is(directive, "else"))
        return YES;
    if (directive_is(directive, "ifdef"))
        return macro_named(conditions, rest).is_defined;
    if (directive_is(directive, "ifndef"))
        return opposite(macro_named(conditions, rest).is_defined);

    Expression expression = {.conditions = conditions};
    add_tokens(&expression, rest, 0);

    Value value = evaluate(&expression, 1);
    free(expression.tokens.items);
    return expression.is_opaque || expression.next < expression.tokens.count ? UNKNOWN : value.truth;
}

static void enter_branch(Conditions *conditions, Group *group, Directive directive, bool may_split)
{
    conditions->reach = both(group->outer, opposite(group->taken));
    if (conditions_reach(conditions) == NEVER)
        return;

    Truth truth = truth_of(conditions, directive);
    uint64_t unknown = ~(truth.yes | truth.no | conditions->reach.no);
    if (unknown != 0 && may_split && conditions->splits < COUNT_OF(SPLITS)) {
        truth.yes |= unknown & SPLITS[conditions->splits];
        truth.no |= unknown & ~SPLITS[conditions->splits++];
    }
    conditions->reach = both(conditions->reach, truth);
    group->taken = either(group->taken, truth);
}

bool conditions_follow(Conditions *conditions, Directive directive, bool holds_includes)
{
    const char *name = past_blanks(directive.word + directive.word_length);

    if (directive_depth_change(directive) > 0)
        ARRAY_PUSH(&conditions->groups, (Group){conditions->reach, NO});
    if (directive_is_conditional(directive) && conditions->groups.count > 0) {
        Group *group = &conditions->groups.items[conditions->groups.count - 1];

        if (directive_depth_change(directive) < 0) {
            conditions->reach = group->outer;
            conditions->groups.count--;
        } else {
            enter_branch(conditions, group, directive, holds_includes);
        }
        return group->outer.no != UINT64_MAX;
    }
    if (conditions_reach(conditions) == NEVER)
        return false;
    if (directive_is(directive, "define"))
        define(conditions, name);
    else if (directive_is(directive, "undef"))
        undefine(conditions, name);
    return true;
}

void conditions_follow_text(Conditions *conditions, const char *text)
{
    Arena arena = {0};

    for (Directive line = directive_first(text); line.start != NULL; line = directive_next(line))
        conditions_follow(conditions, directive_joined(line, &arena), false);
    arena_free(&arena);
}

Certainty conditions_reach(const Conditions *conditions)
{
    return conditions->reach.no == UINT64_MAX ? NEVER : conditions->reach.yes == UINT64_MAX ? ALWAYS : PERHAPS;
}

Certainty conditions_test(const Conditions *conditions, Directive directive)
{
    return certainty_here(conditions, truth_of(conditions, directive));
}

uint64_t conditions_state(const Conditions *conditions)
{
    const uint64_t state[] = {conditions->changes, conditions->reach.yes, conditions->reach.no};

    return hash_bytes(0, state, sizeof state) | 1;
}

Conditions *conditions_create(GlslVersion version)
{
    Conditions *conditions = memory_allocate(1, sizeof *conditions);

    conditions->reach = YES;
    if (version.number > 0) {
        const char *number = arena_adopt(&conditions->arena, string_printf("%d", version.number));

        store_macro(conditions, "GL_ES", (Macro){version.is_es ? YES : NO, .body = "1"});
        store_macro(conditions, "__VERSION__", (Macro){YES, .body = number});
    }
    return conditions;
}

void conditions_doubt_undefined(Conditions *conditions)
{
    conditions->doubts_undefined = true;
}

void conditions_destroy(Conditions *conditions)
{
    if (conditions == NULL)
        return;
    hash_map_free(&conditions->macros);
    free(conditions->groups.items);
    arena_free(&conditions->arena);
    free(conditions);
}
