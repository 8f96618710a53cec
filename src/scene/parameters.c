#include "scene/parameters.h"

#include "scene/field.h"

#include <ctype.h>
#include <string.h>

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

/* The change's path starts with the parameter's name. */
static bool change_one(Arena *arena, Node *params, Change change, Error *error)
{
    const char *name = arena_adopt(arena, string_printf("%.*s", (int)strcspn(change.path, "."), change.path));
    const char *rest = change_path_under(change.path, name);
    const Node *declaration = node_get(params, name);

    if (declaration == NULL) {
        (void)FAIL_AT(error, change.place, "no parameter is named '%s'; ", name);
        node_suggest_key(params, name, "", error);
        return false;
    }
    if (change.value->kind == NODE_NULL && (*rest == '\0' || string_equal(rest, "value")))
        return FAIL_AT(error, change.place, "the parameter '%s' cannot be removed; give it a value", name);

    if (!is_long_form(declaration) && string_equal(rest, "value"))
        change.path = name;
    else if (is_long_form(declaration) &&
             (*rest != '\0' ? !names_part_of_declaration(rest) : !is_long_form(change.value)))
        change.path = arena_adopt(arena, string_printf("%s.value%s", name, change.path + strlen(name)));
    return change_apply(arena, params, &change, error);
}

bool parameters_change(Arena *arena, Node *params, const Change *change, Error *error)
{
    const char *path = change_path_under(change->path, "params");

    if (*path != '\0')
        return change_one(arena, params, (Change){path, change->value, change->place}, error);
    if (change->value->kind != NODE_MAP)
        return FAIL_AT(error, change->place, "'params' cannot be replaced; set one of them, as params.NAME");
    for (const Node *child = change->value->first; child != NULL; child = child->next)
        if (!change_one(arena, params, (Change){child->key, node_copy(arena, child), child->key_place}, error))
            return false;
    return true;
}

static bool read_bound(const FieldReader *reader, const Node *declaration, const char *key, double *bound)
{
    const Node *node = node_get(declaration, key);

    return node == NULL || field_read_number(reader, &(Field){.key = key}, node, bound);
}

static bool check_range(const FieldReader *reader, const Node *declaration, const Parameter *parameter)
{
    const Node *value = parameter->value;
    double number = 0;

    if (parameter->min > parameter->max)
        return FAIL_AT(reader->error, declaration->place,
                       "the parameter '%s' has its min, %g, above its max, %g; swap them", parameter->name,
                       parameter->min, parameter->max);
    if (!field_read_number(reader, &(Field){.key = parameter->name}, value, &number))
        return false;
    if (number >= parameter->min && number <= parameter->max)
        return true;

    (void)FAIL_AT(reader->error, value->place, "the parameter '%s' is %s, out of range; it must be ", parameter->name,
                  value->text);
    if (isinf(parameter->min) || isinf(parameter->max))
        error_append(reader->error, "%.10g or %s", number < parameter->min ? parameter->min : parameter->max,
                     number < parameter->min ? "more" : "less");
    else
        error_append(reader->error, "%.10g to %.10g", parameter->min, parameter->max);
    return false;
}

bool parameter_read(Arena *arena, const Node *declaration, Parameter *parameter, Error *error)
{
    const FieldReader reader = {.arena = arena, .error = error};
    const Node *help = node_get(declaration, "help");

    *parameter = (Parameter){.name = declaration->key,
                             .place = declaration->key_place,
                             .value = is_long_form(declaration) ? node_get(declaration, "value") : declaration,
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

    return field_check_keys(&reader, declaration, "a parameter", DECLARATION_KEYS) &&
           read_bound(&reader, declaration, "min", &parameter->min) &&
           read_bound(&reader, declaration, "max", &parameter->max) &&
           (help == NULL || TYPE_STRING.read(&reader, &(Field){.key = "help"}, help, (void *)&parameter->help)) &&
           ((isinf(parameter->min) && isinf(parameter->max)) || check_range(&reader, declaration, parameter));
}
