#include "document/parameters.h"

#include "document/expect.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MOST_VALUES_COPIED = 10000 }; /* parameters could otherwise double one another again and again */

static const char *const DECLARATION_KEYS[] = {"value", "min", "max", "help", NULL};

size_t parameter_name_length(const char *text)
{
    size_t length = 0;

    while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
           (length > 0 && isdigit((unsigned char)text[length])))
        length++;
    return length;
}

bool parameters_check_names(Node *params, Error *error)
{
    if (params == NULL)
        return true;
    if (params->kind != NODE_MAP)
        return FAIL_AT(error, params->place,
                       "'params' must be a map from names to values, such as {hot: orange, power: 1}");
    if (params->count > LIMIT_PARAMETERS)
        return FAIL_AT(error, params->place, "'params' has %zu items, past the limit of %d; use fewer", params->count,
                       LIMIT_PARAMETERS);

    for (const Node *child = params->first; child != NULL; child = child->next) {
        size_t length = parameter_name_length(child->key);

        if (node_key_is_extension(child->key))
            node_replace(params, child, NULL);
        else if (length == 0 || child->key[length] != '\0')
            return FAIL_AT(error, child->key_place,
                           "a parameter cannot be named '%s'; use letters, digits and _, and start with a letter",
                           child->key);
    }
    return true;
}

/* Any other map is itself a value, as {min: 1, max: 2} is. */
static bool is_long_form(const Node *declaration)
{
    return node_get(declaration, "value") != NULL;
}

static bool names_part_of_declaration(const char *path)
{
    for (const char *const *key = DECLARATION_KEYS; *key != NULL; key++)
        if (change_path_under(path, *key) != NULL)
            return true;
    return false;
}

static const Node *value_of(const Node *declaration)
{
    return is_long_form(declaration) ? node_get(declaration, "value") : declaration;
}

/* The declaration that a lone `$name` stands for, or NULL. */
static const Node *find_named(const Node *params, const Node *node)
{
    return node->kind == NODE_SCALAR && node->text[0] == '$' ? node_get(params, node->text + 1) : NULL;
}

static bool is_change_of(const Change *change, const char *name)
{
    return change_path_under(change_path_under(change->path, "params"), name) != NULL;
}

typedef struct {
    const Node *params;
    Changes waiting;
    Changes *ordered;
    ARRAY(const Node *) met;
} Ordering;

static void order_changes_of(Ordering *ordering, const Node *declaration);

static void order_named_within(Ordering *ordering, const Node *node)
{
    if (find_named(ordering->params, node) != NULL)
        order_changes_of(ordering, find_named(ordering->params, node));
    for (const Node *child = node->first; child != NULL; child = child->next)
        order_named_within(ordering, child);
}

static void order_changes_of(Ordering *ordering, const Node *declaration)
{
    for (size_t i = 0; i < ordering->met.count; i++)
        if (ordering->met.items[i] == declaration)
            return;
    ARRAY_PUSH(&ordering->met, declaration);

    order_named_within(ordering, declaration);
    FOR_EACH (const Change, change, &ordering->waiting)
        if (is_change_of(change, declaration->key))
            order_named_within(ordering, change->value);
    FOR_EACH (const Change, change, &ordering->waiting)
        if (is_change_of(change, declaration->key))
            ARRAY_PUSH(ordering->ordered, *change);
}

/* The first step after `params`. */
static const char *changed_name(Arena *arena, const Change *change)
{
    const char *path = change_path_under(change->path, "params");

    return arena_adopt(arena, string_printf("%.*s", (int)strcspn(path, "."), path));
}

/* `params={a: 1, b: 2}` is a change for each. */
static bool split_change(Arena *arena, const Change *change, Changes *parts, Error *error)
{
    if (*change_path_under(change->path, "params") != '\0') {
        ARRAY_PUSH(parts, *change);
        return true;
    }
    if (change->value->kind != NODE_MAP)
        return FAIL_AT(error, change->place, "'params' cannot be replaced; set one of them, as params.NAME");
    for (const Node *child = change->value->first; child != NULL; child = child->next)
        ARRAY_PUSH(parts, (Change){arena_adopt(arena, string_printf("params.%s", child->key)), node_copy(arena, child),
                                   child->key_place});
    return true;
}

bool parameters_pick_changes(Arena *arena, const Node *params, const Changes *changes, Changes *picked, Error *error)
{
    Ordering ordering = {.params = params, .ordered = picked};
    bool ok = true;

    FOR_EACH (const Change, change, changes)
        if (ok && change_path_under(change->path, "params") != NULL)
            ok = split_change(arena, change, &ordering.waiting, error);
    for (size_t i = 0; ok && i < ordering.waiting.count; i++) {
        const char *name = changed_name(arena, &ordering.waiting.items[i]);

        ok = node_get(params, name) != NULL ||
             FAIL_AT(error, ordering.waiting.items[i].place, "no parameter is named '%s'; ", name);
        if (ok)
            order_changes_of(&ordering, node_get(params, name));
        else
            node_suggest_key(params, name, "", error);
    }
    free(ordering.waiting.items);
    free(ordering.met.items);
    return ok;
}

static size_t count_values(const Node *node)
{
    size_t count = 1;

    for (const Node *child = node->first; child != NULL; child = child->next)
        count += count_values(child);
    return count;
}

typedef struct {
    Arena *arena;
    const Node *params;
    Error *error;
} Expanding;

/* A change that leads into `$name` is made in a copy of that value as it is written, so the copy's other items still
 * follow their parameters. */
static bool expand_named(void *context, Node *node)
{
    const Expanding *expanding = context;
    const Node *declaration = NULL;

    for (size_t steps = 0; (declaration = find_named(expanding->params, node)) != NULL; steps++) {
        if (steps == expanding->params->count)
            return FAIL_AT(expanding->error, node->place, "the parameter '%s' depends on itself; give it a plain value",
                           declaration->key);
        if (count_values(expanding->params) > MOST_VALUES_COPIED)
            return FAIL_AT(expanding->error, node->place,
                           "a part of %s cannot be changed while 'params' holds more than %d values; set it whole",
                           node->text, MOST_VALUES_COPIED);

        Node *copy = node_copy(expanding->arena, value_of(declaration));
        copy->key = node->key;
        copy->key_place = node->key_place;
        copy->next = node->next;
        *node = *copy;
    }
    return true;
}

bool parameters_change(Arena *arena, Node *params, const Change *change, Error *error)
{
    const char *name = changed_name(arena, change);
    const Node *declaration = node_get(params, name);
    Change inner = {change_path_under(change->path, "params"), change->value, change->place};
    const char *rest = change_path_under(inner.path, name);

    if (inner.value->kind == NODE_NULL && (*rest == '\0' || string_equal(rest, "value")))
        return FAIL_AT(error, inner.place, "the parameter '%s' cannot be removed; give it a value", name);

    if (!is_long_form(declaration) && string_equal(rest, "value"))
        inner.path = name;
    else if (is_long_form(declaration) &&
             (*rest != '\0' ? !names_part_of_declaration(rest) : !is_long_form(inner.value)))
        inner.path = arena_adopt(arena, string_printf("%s.value%s", name, inner.path + strlen(name)));
    return change_apply(arena, params, &inner, &(ChangeHook){expand_named, &(Expanding){arena, params, error}}, error);
}

/* `node` may be NULL, which leaves the value as it is. */
static bool read_number(const Node *node, const char *key, double *value, Error *error)
{
    return node == NULL ||
           (expect_number(node, key, "a number", value, error) && expect_magnitude(node, key, *value, error));
}

static bool check_range(const Node *declaration, const Parameter *parameter, Error *error)
{
    const Node *value = parameter->value;
    double number = 0;

    if (parameter->min > parameter->max)
        return FAIL_AT(error, declaration->place, "the parameter '%s' has its min, %g, above its max, %g; swap them",
                       parameter->name, parameter->min, parameter->max);
    if (!read_number(value, parameter->name, &number, error))
        return false;
    if (number >= parameter->min && number <= parameter->max)
        return true;

    (void)FAIL_AT(error, value->place, "the parameter '%s' is %s, out of range; it must be ", parameter->name,
                  value->text);
    if (isinf(parameter->min) || isinf(parameter->max))
        error_append(error, "%.10g or %s", number < parameter->min ? parameter->min : parameter->max,
                     number < parameter->min ? "more" : "less");
    else
        error_append(error, "%.10g to %.10g", parameter->min, parameter->max);
    return error_blame(error, parameter->name);
}

bool parameter_read(const Node *declaration, Parameter *parameter, Error *error)
{
    const Node *help = node_get(declaration, "help");

    *parameter = (Parameter){.name = declaration->key,
                             .place = declaration->key_place,
                             .value = value_of(declaration),
                             .is_long_form = is_long_form(declaration),
                             .min = -HUGE_VAL,
                             .max = HUGE_VAL};
    if (parameter->value->kind == NODE_NULL)
        return FAIL_AT(error, parameter->place,
                       "the parameter '%s' has no value; give it one. An unquoted # starts a comment, so put colours "
                       "in quotes, as in \"#ff8800\"",
                       parameter->name);
    if (!is_long_form(declaration))
        return help == NULL ||
               FAIL_AT(error, parameter->place, "the parameter '%s' needs 'value'; add it", parameter->name);

    return expect_keys(declaration, "a parameter", DECLARATION_KEYS, error) &&
           read_number(node_get(declaration, "min"), "min", &parameter->min, error) &&
           read_number(node_get(declaration, "max"), "max", &parameter->max, error) &&
           (help == NULL || expect_name(help, "help", &parameter->help, error)) &&
           ((isinf(parameter->min) && isinf(parameter->max)) || check_range(declaration, parameter, error));
}
