#include "preview/selection.h"

#include "scene/fields/field.h"

#include <limits.h>
#include <string.h>

#define DIGITS "0123456789"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" DIGITS

static bool holds_only(const char *text, const char *characters)
{
    return text[strspn(text, characters)] == '\0';
}

/* MAP_COUNT if there is none. The motion map is not drawn, but worked out over a whole sheet. */
static MapKind find_map(const char *name)
{
    MapKind map = 0;

    while (map < MAP_COUNT && (map == MAP_MOTION || !string_equal(MAPS[map].name, name)))
        map++;
    return map;
}

static bool is_well_formed(const char *key, const char *value)
{
    double number = 0;

    if (string_equal(key, "variant"))
        return holds_only(value, NAME_CHARACTERS "-") && !string_equal(value, "all");
    if (string_equal(key, "seed"))
        return holds_only(value, DIGITS) && string_to_number(value, &number) && number <= INT_MAX;
    if (string_equal(key, "map"))
        return find_map(value) != MAP_COUNT;
    if (string_equal(key, "channels"))
        return string_equal(value, "rgb") || string_equal(value, "alpha");
    if (string_equal(key, "solo"))
        return strchr(value, '\n') == NULL;
    return string_starts_with(key, "params.") && holds_only(key, NAME_CHARACTERS ".") &&
           holds_only(value, NAME_CHARACTERS "#+-.");
}

bool selection_add(Selection *selection, const char *key, const char *value, Error *error)
{
    if (!is_well_formed(key, value))
        return FAIL_INPUT(error,
                          "the address cannot hold '%.80s=%.80s'; it takes a variant, seed, map, channels, solo and "
                          "params.NAME",
                          key, value);
    if (selection_get(selection, key) != NULL)
        return FAIL_INPUT(error, "the address gives '%.80s' twice; remove one", key);
    ARRAY_PUSH(&selection->choices, string_printf("%s=%s", key, value));
    string_list_sort(&selection->choices);
    return true;
}

void selection_free(Selection *selection)
{
    string_list_free(&selection->choices);
}

const char *selection_get(const Selection *selection, const char *key)
{
    for (size_t i = 0; i < selection->choices.count; i++) {
        const char *choice = selection->choices.items[i];

        if (string_starts_with(choice, key) && choice[strlen(key)] == '=')
            return choice + strlen(key) + 1;
    }
    return NULL;
}

MapKind selection_map(const Selection *selection)
{
    const char *name = selection_get(selection, "map");

    return name != NULL ? find_map(name) : MAP_NONE;
}

char *selection_to_text(const Selection *selection)
{
    Text text = {0};

    text_append(&text, "");
    for (size_t i = 0; i < selection->choices.count; i++)
        text_printf(&text, "%s\n", selection->choices.items[i]);
    return text_release(&text);
}

Selection selection_from_text(const char *text)
{
    Selection selection = {0};

    for (; *text != '\0'; text = string_next_line(text))
        ARRAY_PUSH(&selection.choices, string_printf("%.*s", (int)strcspn(text, "\n"), text));
    return selection;
}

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
