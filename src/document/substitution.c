#include "document/substitution.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LONGEST_TEXT = 4096 }; /* with parameters in it, which could otherwise double it again and again */

typedef enum { UNSETTLED, SETTLING, SETTLED } Progress;

typedef struct Entry Entry;

/* A `$name` in the document. */
typedef struct {
    const char *name;
    Place place;
    const Entry *entry; /* NULL if it was not declared */
} Mention;

struct Entry {
    Node *declaration;
    Parameter *parameter;
    Progress progress;
    bool is_used;
    Mention undeclared; /* the first that is left in its value; the name is NULL if none is */
};

struct Substitution {
    Arena *arena;
    VariableFinder *find;
    Error *error;
    Node *params;
    Parameter *parameters;
    ARRAY(Entry) entries;
    ARRAY(Mention) mentions;
    size_t nodes; /* how many have been added */
};

Substitution *substitution_create(Arena *arena, VariableFinder *find, Error *error)
{
    Substitution *substitution = memory_allocate(1, sizeof *substitution);

    *substitution = (Substitution){.arena = arena, .find = find, .error = error};
    return substitution;
}

void substitution_destroy(Substitution *substitution)
{
    if (substitution == NULL)
        return;
    free(substitution->entries.items);
    free(substitution->mentions.items);
    free(substitution);
}

bool substitution_declare(Substitution *substitution, Node *params)
{
    substitution->params = params;
    return parameters_check_names(params, substitution->error);
}

bool substitution_change(Substitution *substitution, const Change *change)
{
    return parameters_change(substitution->arena, substitution->params, change, substitution->error);
}

/* The next `$name` in a text, or NULL. */
static const char *find_mention(const char *text)
{
    text = strchr(text, '$');
    while (text != NULL && parameter_name_length(text + 1) == 0)
        text = strchr(text + 1, '$');
    return text;
}

static const char *mention_end(const char *mention)
{
    return mention + 1 + parameter_name_length(mention + 1);
}

static const char *mention_name(const Substitution *substitution, const char *mention)
{
    return arena_adopt(substitution->arena, string_trimmed(mention + 1, parameter_name_length(mention + 1)));
}

static Entry *find_entry(const Substitution *substitution, const char *name)
{
    FOR_EACH (Entry, entry, &substitution->entries)
        if (string_equal(entry->declaration->key, name))
            return entry;
    return NULL;
}

/* The characters that mark shader text are in no formula, and in hardly any name. */
static bool may_hold_parameters(const Node *node)
{
    return node->kind == NODE_SCALAR && find_mention(node->text) != NULL && strpbrk(node->text, ";{}#\n") == NULL;
}

/* The undeclared name that a mention leaves in the document: itself, or one in its parameter's value. */
static Mention undeclared_in(const Mention *mention)
{
    return mention->entry != NULL ? mention->entry->undeclared : *mention;
}

static bool fill(Substitution *substitution, Node *node, int depth);

static bool settle(Substitution *substitution, Entry *entry, Place asked_at)
{
    if (entry->progress == SETTLING)
        return FAIL_AT(substitution->error, asked_at, "the parameter '%s' depends on itself; give it a plain value",
                       entry->declaration->key);
    if (entry->progress == SETTLED)
        return true;

    size_t first_mention = substitution->mentions.count;
    entry->progress = SETTLING;
    for (Node *part = entry->declaration->first; part != NULL; part = part->next)
        if ((part->key == NULL || !string_equal(part->key, "help")) && !fill(substitution, part, 1))
            return false;
    if (entry->declaration->kind == NODE_SCALAR && !fill(substitution, entry->declaration, 0))
        return false;
    for (size_t i = first_mention; i < substitution->mentions.count && entry->undeclared.name == NULL; i++)
        entry->undeclared = undeclared_in(&substitution->mentions.items[i]);
    entry->progress = SETTLED;
    return parameter_read(entry->declaration, entry->parameter, substitution->error);
}

bool substitution_settle(Substitution *substitution)
{
    const Node *params = substitution->params;
    if (params == NULL)
        return true;

    Parameter *next = substitution->parameters = arena_allocate(substitution->arena, params->count, sizeof *next);
    for (Node *declaration = params->first; declaration != NULL; declaration = declaration->next)
        ARRAY_PUSH(&substitution->entries, (Entry){.declaration = declaration, .parameter = next++});
    FOR_EACH (Entry, entry, &substitution->entries)
        if (!settle(substitution, entry, entry->declaration->place))
            return false;
    return true;
}

/* Notes a mention in a node, and finds what it stands for: NULL if it was not declared. */
static bool look_up(Substitution *substitution, const Node *node, const char *mention, const Node **value)
{
    const char *name = mention_name(substitution, mention);
    Entry *entry = find_entry(substitution, name);

    ARRAY_PUSH(&substitution->mentions, (Mention){name, node->place, entry});
    *value = NULL;
    if (entry == NULL)
        return true;
    if (!settle(substitution, entry, node->place))
        return false;
    entry->is_used = true;
    *value = entry->parameter->value;
    return true;
}

/* The node keeps its key and its place, and what it gains shares that place. */
static bool take_value(Substitution *substitution, Node *node, const Node *value, int depth)
{
    if (depth > LIMIT_NESTING || ++substitution->nodes > LIMIT_NODES)
        return FAIL_AT(substitution->error, node->place,
                       "with its parameters filled in, the scene is nested more than %d deep or has more than %d "
                       "values; use fewer",
                       LIMIT_NESTING, LIMIT_NODES);

    node->kind = value->kind;
    node->text = value->text;
    node->bracketed = value->bracketed;
    node->block_place = value->block_place;
    node->is_blank = value->is_blank;
    node->is_computed = value->is_computed;
    for (const Node *child = value->first; child != NULL; child = child->next) {
        Node *copy = node_create(substitution->arena, child->kind, node->place);

        copy->key = child->key;
        node_append(node, copy);
        if (!take_value(substitution, copy, child, depth + 1))
            return false;
    }
    return true;
}

/* Parameters within a longer text: arithmetic, and the brackets that keep a value whole. */

/* Whether a text holds only numbers, parameters, signs and brackets. */
static bool is_arithmetic(const char *text)
{
    for (const char *at = text; *at != '\0';) {
        bool is_exponent = at > text && strchr("eE", *at) != NULL && strchr("0123456789.", at[-1]) != NULL;

        if (*at == '$' && parameter_name_length(at + 1) > 0)
            at = mention_end(at);
        else if (is_exponent || strchr("0123456789.+-*/() \t", *at) != NULL)
            at++;
        else
            return false;
    }
    return true;
}

/* How tightly the operators of a formula or of GLSL hold their operands. */
typedef enum {
    PRECEDENCE_NONE,
    PRECEDENCE_COMPARISON,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_SWIZZLE,
    PRECEDENCE_WHOLE
} Precedence;

static Precedence precedence_of(char sign)
{
    return sign == '\0'                        ? PRECEDENCE_NONE
           : strchr("*/%", sign) != NULL       ? PRECEDENCE_PRODUCT
           : strchr("+-", sign) != NULL        ? PRECEDENCE_SUM
           : strchr("<>=!&|^?:", sign) != NULL ? PRECEDENCE_COMPARISON
                                               : PRECEDENCE_NONE;
}

static bool ends_operand(char last)
{
    return isalnum((unsigned char)last) || (last != '\0' && strchr("_.)]", last) != NULL);
}

/* That of the loosest operator outside brackets. A list, or a part of an expression such as `* 2`, is left whole. */
static Precedence lowest_precedence(const char *text)
{
    Precedence lowest = PRECEDENCE_WHOLE;
    int depth = 0;
    char last = '\0';

    for (const char *at = text; *at != '\0'; at++) {
        char *number_end = NULL;

        if ((isdigit((unsigned char)*at) || *at == '.') && !ends_operand(last) &&
            (strtod(at, &number_end), number_end > at))
            at = number_end - 1; /* which may have a sign in its exponent */
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (depth < 0 || (depth == 0 && *at == ',') || (last == '\0' && precedence_of(*at) == PRECEDENCE_PRODUCT))
            return PRECEDENCE_WHOLE;
        if (depth == 0 && ends_operand(last) && precedence_of(*at) != PRECEDENCE_NONE && precedence_of(*at) < lowest)
            lowest = precedence_of(*at);
        if (!isspace((unsigned char)*at))
            last = *at;
    }
    return depth == 0 && ends_operand(last) ? lowest : PRECEDENCE_WHOLE;
}

/* Whether the operators on either side would split a value. Brackets that change nothing are left out, since a
 * formula's text is hashed. */
static bool needs_brackets(const char *before, const char *value, const char *after)
{
    Precedence precedence = lowest_precedence(value);
    const char *left = before + strlen(before);
    bool is_negated = false;

    for (; left > before && strchr(" \t+-", left[-1]) != NULL; left--)
        is_negated |= left[-1] == '-';
    after += strspn(after, " \t");

    const char *sign = left > before ? left - 1 : "";
    Precedence on_right =
        *after == '.' && isalpha((unsigned char)after[1]) ? PRECEDENCE_SWIZZLE : precedence_of(*after);
    Precedence on_left = ends_operand(*sign) && strpbrk(left, "+-") != NULL ? PRECEDENCE_SUM : precedence_of(*sign);
    if ((*value == '-' || *value == '+') && *before != '\0' && before[strlen(before) - 1] == *value)
        return true; /* or the two signs would be one operator */
    if (precedence == PRECEDENCE_WHOLE || (ends_operand(*sign) && on_left == PRECEDENCE_NONE) ||
        (on_right == PRECEDENCE_NONE && ends_operand(*after)))
        return false;
    return on_left > precedence || on_right > precedence || (precedence <= PRECEDENCE_SUM && is_negated) ||
           (precedence == PRECEDENCE_PRODUCT && (*sign == '/' || *sign == '%')) ||
           (precedence == PRECEDENCE_COMPARISON && (on_left == precedence || on_right == precedence));
}

static bool is_formula(const Substitution *substitution, const Node *value)
{
    return formula_parse(substitution->arena, node_arithmetic(value), substitution->find).formula != NULL;
}

/* The node's text with each declared name replaced, in two forms: only the key that reads it knows whether `$a-$b` is
 * a name or a difference. */
typedef struct {
    Text plain, bracketed;
    bool is_incomplete; /* a name that was not declared is left */
} Expansion;

static void append_to_both(Expansion *expansion, const char *text, size_t length)
{
    text_append_bytes(&expansion->plain, text, length);
    text_append_bytes(&expansion->bracketed, text, length);
}

static bool expand(Substitution *substitution, const Node *node, Expansion *expansion)
{
    bool needs_numbers = is_arithmetic(node->text);
    const char *rest = node->text;

    for (const char *mention; (mention = find_mention(rest)) != NULL; rest = mention_end(mention)) {
        const Node *value = NULL;
        double number = 0;

        if (!look_up(substitution, node, mention, &value))
            return false;
        if (value != NULL && (value->kind != NODE_SCALAR || (needs_numbers && !string_to_number(value->text, &number) &&
                                                             !is_formula(substitution, value))))
            return FAIL_AT(substitution->error, node->place,
                           "'%.80s' needs $%s to be %s; change its value, or write it alone", node->text,
                           mention_name(substitution, mention),
                           needs_numbers ? "one number or a formula" : "one number or word");

        expansion->is_incomplete |= value == NULL;
        append_to_both(expansion, rest, (size_t)((value != NULL ? mention : mention_end(mention)) - rest));
        if (value != NULL) {
            const char *formula = node_arithmetic(value);
            bool is_split = needs_brackets(text_string(&expansion->bracketed), formula, mention_end(mention));

            text_printf(&expansion->plain, needs_numbers ? "(%s)" : "%s", value->text);
            text_printf(&expansion->bracketed, needs_numbers || is_split ? "(%s)" : "%s", formula);
        }
        if (expansion->bracketed.length > LONGEST_TEXT)
            return FAIL_AT(substitution->error, node->place,
                           "with its parameters filled in, this is past the limit of %d characters; shorten it",
                           LONGEST_TEXT);
    }
    append_to_both(expansion, rest, strlen(rest));
    return true;
}

/* Of a formula with no variables. */
static double value_of(const Formula *formula)
{
    if (formula->kind != FORMULA_OPERATION)
        return formula->number;

    double left = value_of(formula->left);
    double right = value_of(formula->right);
    char operation = formula->operation;
    return operation == '+'   ? left + right
           : operation == '-' ? left - right
           : operation == '*' ? left * right
                              : left / right;
}

/* `written` is the node's text before its names became numbers. */
static bool compute(const Substitution *substitution, Node *node, const char *written)
{
    const Formula *formula = formula_parse(substitution->arena, node_arithmetic(node), substitution->find).formula;

    if (formula == NULL)
        return FAIL_AT(substitution->error, node->place,
                       "'%.80s' cannot be worked out; join numbers and parameters with + - * / and brackets, in at "
                       "most 200 characters",
                       written);

    double value = value_of(formula);
    if (!isfinite(value))
        return FAIL_AT(substitution->error, node->place,
                       "'%.80s' is %s, which divides by 0 or is too large; change a value", written, node->text);

    /* With 15 digits, 3 * 0.1 is the very number that 0.3 is. */
    node->text = arena_adopt(substitution->arena, string_printf("%.15g", value == 0 ? 0 : value));
    node->bracketed = NULL;
    node->is_computed = true;
    return true;
}

static bool is_one_mention(const char *text)
{
    return find_mention(text) == text && *mention_end(text) == '\0';
}

static bool fill_scalar(Substitution *substitution, Node *node, int depth)
{
    const char *written = node->text;

    if (is_one_mention(written)) {
        const Node *value = NULL;

        return look_up(substitution, node, written, &value) &&
               (value == NULL || take_value(substitution, node, value, depth));
    }

    Expansion expansion = {0};
    bool ok = expand(substitution, node, &expansion);
    const char *plain = arena_adopt(substitution->arena, text_release(&expansion.plain));
    const char *bracketed = arena_adopt(substitution->arena, text_release(&expansion.bracketed));

    if (!ok || (is_arithmetic(written) && expansion.is_incomplete))
        return ok;
    node->text = plain;
    node->bracketed = string_equal(plain, bracketed) ? NULL : bracketed;
    return !is_arithmetic(written) || !is_arithmetic(plain) || compute(substitution, node, written);
}

/* A macro's value goes into a shader's text, between operators that are not known here. */
static void bracket_macro(const Substitution *substitution, Node *macro)
{
    if (macro->kind == NODE_SCALAR && lowest_precedence(node_arithmetic(macro)) != PRECEDENCE_WHOLE &&
        is_formula(substitution, macro))
        macro->bracketed = arena_adopt(substitution->arena, string_printf("(%s)", node_arithmetic(macro)));
}

static bool fill(Substitution *substitution, Node *node, int depth)
{
    bool holds_macros = node->key != NULL && (string_equal(node->key, "defines") || string_equal(node->key, "replace"));

    if (may_hold_parameters(node))
        return fill_scalar(substitution, node, depth);
    for (Node *child = node->first; child != NULL; child = child->next) {
        bool is_lone_parameter = may_hold_parameters(child) && is_one_mention(child->text);

        if ((child->key == NULL || !node_key_is_extension(child->key)) && !fill(substitution, child, depth + 1))
            return false;
        if (holds_macros && is_lone_parameter)
            bracket_macro(substitution, child);
    }
    return true;
}

bool substitution_apply(Substitution *substitution, Node *node)
{
    return substitution->params == NULL || fill(substitution, node, 0);
}

/* Warnings and explanations, once the scene has been read or refused. */

static void mark_uses(const Substitution *substitution, const Node *node)
{
    for (const char *mention = find_mention(node->text); mention != NULL; mention = find_mention(mention + 1)) {
        Entry *entry = find_entry(substitution, mention_name(substitution, mention));

        if (entry != NULL)
            entry->is_used = true;
    }
    for (const Node *child = node->first; child != NULL; child = child->next)
        mark_uses(substitution, child);
}

static void describe_undeclared(const Substitution *substitution, const Mention *mention, Error *error)
{
    error_set(error, ERROR_INPUT, "no parameter is named '%s'; ", mention->name);
    node_suggest_key(substitution->params, mention->name, "$", error);
}

Parameters substitution_finish(Substitution *substitution, const Node *variants, StringList *warnings)
{
    if (variants != NULL)
        mark_uses(substitution, variants);
    FOR_EACH (const Entry, entry, &substitution->entries)
        if (!entry->is_used)
            string_list_warn(warnings, entry->parameter->place,
                             "the parameter '%s' is never used; write $%s as some key's value, or remove it",
                             entry->parameter->name, entry->parameter->name);

    FOR_EACH (const Mention, mention, &substitution->mentions) {
        Error note;

        if (mention->entry != NULL)
            continue;
        describe_undeclared(substitution, mention, &note);
        string_list_warn(warnings, mention->place, "$%s stays as it is written, since %s", mention->name, note.message);
    }
    return (Parameters){substitution->parameters, substitution->entries.count};
}

static bool is_located_at(const Error *error, Place place)
{
    return error->line == place.line && error->column == place.column && string_equal(error->file, place.file);
}

void substitution_explain_failure(const Substitution *substitution)
{
    Error *error = substitution->error;

    FOR_EACH (const Mention, mention, &substitution->mentions) {
        Mention undeclared = undeclared_in(mention);

        if (undeclared.name != NULL && is_located_at(error, mention->place)) {
            describe_undeclared(substitution, &undeclared, error);
            error_locate(error, undeclared.place);
            return;
        }
    }
    FOR_EACH (const Mention, mention, &substitution->mentions) {
        if (mention->entry == NULL || !is_located_at(error, mention->place))
            continue;

        const Node *value = mention->entry->parameter->value;
        if (value->is_override)
            error_append(error, " ($%s is from the command line)", mention->name);
        else
            error_append(error, " ($%s is from line %d)", mention->name, value->place.line);
    }
}
