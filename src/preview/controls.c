#include "preview/controls.h"

#include "scene/field.h"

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

static void gather(const Parameter *parameter, const Node *node, Controls *controls, Arena *arena)
{
    ControlKind kind;

    if (node->kind == NODE_SCALAR && find_kind(node->text, &kind)) {
        char *key = node == parameter->value ? string_printf("params.%s", parameter->name)
                                             : string_printf("params.%s.%zu", parameter->name, controls->count);

        ARRAY_PUSH(controls, (Control){kind, arena_adopt(arena, key), node});
    }
    for (const Node *child = node->first; child != NULL; child = child->next)
        gather(parameter, child, controls, arena);
}

Controls controls_of(const Parameter *parameter, Arena *arena)
{
    Controls controls = {0};

    gather(parameter, parameter->value, &controls, arena);
    return controls;
}

bool control_accepts(const Control *control, const char *value)
{
    ControlKind kind;

    return find_kind(value, &kind) && kind == control->kind && (kind != CONTROL_COLOR || value[0] == '#');
}

typedef struct {
    Text *text;
    const Controls *controls;
    const Selection *selection;
    size_t next; /* of the controls, which are in the order of writing */
} ValueWriter;

static void write_scalar(ValueWriter *writer, const Node *node, bool is_whole_value)
{
    const Control *control = writer->next < writer->controls->count ? &writer->controls->items[writer->next] : NULL;

    if (control == NULL || control->node != node) {
        text_append_quoted(writer->text, node->text);
        return;
    }

    const char *chosen = selection_get(writer->selection, control->key);
    const char *value = chosen != NULL ? chosen : node->text;

    writer->next++;
    if (value[0] == '#' && !is_whole_value) /* --set takes a bare colour only on its own */
        text_append_quoted(writer->text, value);
    else
        text_append(writer->text, value);
}

static void write_node(ValueWriter *writer, const Node *node, bool is_whole_value)
{
    if (node->kind == NODE_SCALAR) {
        write_scalar(writer, node, is_whole_value);
        return;
    }
    if (node->kind == NODE_NULL) {
        text_append(writer->text, "null");
        return;
    }

    text_append(writer->text, node->kind == NODE_LIST ? "[" : "{");
    for (const Node *child = node->first; child != NULL; child = child->next) {
        if (node->kind == NODE_MAP) {
            text_append_quoted(writer->text, child->key);
            text_append(writer->text, ": ");
        }
        write_node(writer, child, false);
        text_append(writer->text, child->next != NULL ? ", " : "");
    }
    text_append(writer->text, node->kind == NODE_LIST ? "]" : "}");
}

void controls_write_value(Text *text, const Parameter *parameter, const Controls *controls, const Selection *selection)
{
    write_node(&(ValueWriter){text, controls, selection, 0}, parameter->value, true);
}
