#include "preview/controls.h"

#include "scene/fields/field.h"

#include <string.h>

static bool is_of_type(const FieldType *type, const char *text)
{
    const Node node = {.kind = NODE_SCALAR, .text = text, .place.file = ""};
    Arena arena = {0};
    Error ignored;
    bool ok = type->read(&(FieldReader){.arena = &arena, .error = &ignored}, &(Field){.key = "value"}, &node,
                         arena_allocate(&arena, 1, type->size));

    arena_free(&arena);
    return ok;
}

static bool find_kind(const char *text, ControlKind *kind)
{
    double number = 0;

    if (string_to_number(text, &number))
        *kind = CONTROL_NUMBER;
    else if (is_of_type(&TYPE_COLOR, text))
        *kind = CONTROL_COLOR;
    else if (is_of_type(&TYPE_BOOLEAN, text))
        *kind = CONTROL_SWITCH;
    else
        return false;
    return true;
}

/* Whether --set can name the key. */
static bool can_be_set(const char *key)
{
    return key[0] != '\0' && strchr(key, '=') == NULL && !node_key_is_extension(key);
}

static void gather(const Parameter *parameter, const Node *node, const char *path, Controls *controls, Arena *arena)
{
    ControlKind kind;
    size_t index = 0;

    if (node->kind == NODE_SCALAR && find_kind(node->text, &kind)) {
        char *key = node == parameter->value ? string_printf("params.%s", parameter->name)
                                             : string_printf("params.%s.%zu", parameter->name, controls->count);

        ARRAY_PUSH(controls, (Control){kind, arena_adopt(arena, key), path, node});
    }
    for (const Node *child = node->first; child != NULL; child = child->next, index++) {
        if (node->kind == NODE_LIST)
            gather(parameter, child, arena_adopt(arena, string_printf("%s.%zu", path, index)), controls, arena);
        else if (can_be_set(child->key))
            gather(parameter, child, arena_adopt(arena, string_printf("%s.%s", path, child->key)), controls, arena);
    }
}

Controls controls_of(const Parameter *parameter, Arena *arena)
{
    /* In the long form, a `min` or a `max` straight after the name would be the parameter's own. */
    const char *step = parameter->is_long_form && parameter->value->kind == NODE_MAP ? ".value" : "";
    Controls controls = {0};

    gather(parameter, parameter->value, arena_adopt(arena, string_printf("params.%s%s", parameter->name, step)),
           &controls, arena);
    return controls;
}

bool control_accepts(const Control *control, const char *value)
{
    ControlKind kind;

    return find_kind(value, &kind) && kind == control->kind && (kind != CONTROL_COLOR || value[0] == '#');
}
