#include "scene/node.h"

#include <string.h>

Node *node_create(Arena *arena, NodeKind kind, Place place)
{
    Node *node = arena_allocate(arena, 1, sizeof *node);

    *node = (Node){.kind = kind, .place = place, .key_place = place, .text = ""};
    return node;
}

void node_append(Node *parent, Node *child)
{
    *(parent->last != NULL ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    child->next = NULL;
}

Node *node_get(const Node *map, const char *key)
{
    Node *child = map != NULL && map->kind == NODE_MAP ? map->first : NULL;

    while (child != NULL && !string_equal(child->key, key))
        child = child->next;
    return child;
}

Place node_place_of(const Node *map, const char *key)
{
    const Node *child = node_get(map, key);

    return child != NULL ? child->place : map->place;
}

/* Puts `replacement`, or nothing if it is NULL, where `child` was. */
static void replace_child(Node *parent, const Node *child, Node *replacement)
{
    Node *item = parent->first;

    parent->first = parent->last = NULL;
    parent->count = 0;
    while (item != NULL) {
        Node *next = item->next;
        Node *kept = item == child ? replacement : item;

        if (kept != NULL)
            node_append(parent, kept);
        item = next;
    }
}

void node_put(Node *map, const char *key, Node *value)
{
    replace_child(map, node_get(map, key), NULL);
    value->key = key;
    node_append(map, value);
}

/* Whether `path` starts with the whole step `name`. Names may themselves hold dots. */
static bool starts_with_step(const char *path, const char *name)
{
    size_t length = strlen(name);

    return strncmp(path, name, length) == 0 && (path[length] == '.' || path[length] == '\0');
}

/* An emitter with no name goes by the one that it will be given. */
static char *item_label(const Node *list, const Node *item, size_t index)
{
    const Node *label = node_get(item, "name") != NULL ? node_get(item, "name") : node_get(item, "type");

    if (label != NULL)
        return string_copy(label->text);
    return string_printf("%s%zu", list->key != NULL && string_equal(list->key, "emitters") ? "emitter" : "", index);
}

/* Finds the list item that `*path` starts with, and moves `*path` past it. */
static Node *find_item(const Node *list, const char **path, Place place, Error *error)
{
    Text known = {0};
    Node *found = NULL;
    size_t length = 0;
    size_t index = 0;

    for (Node *item = list->first; item != NULL; item = item->next, index++) {
        char *number = string_printf("%zu", index);
        char *label = item_label(list, item, index);
        const char *step = starts_with_step(*path, label) ? label : number;

        if (starts_with_step(*path, step) && strlen(step) > length) {
            found = item;
            length = strlen(step);
        }
        text_printf(&known, "%s%s", index > 0 ? ", " : "", label);
        free(label);
        free(number);
    }
    if (found == NULL)
        (void)FAIL_AT(error, place, "the list has no item '%.*s'; it holds: %s", (int)strcspn(*path, "."), *path,
                      index > 0 ? text_string(&known) : "nothing");
    text_free(&known);
    *path += length;
    return found;
}

/* Finds or creates the key that `*path` starts with, and moves `*path` past it. */
static Node *find_key(Arena *arena, Node *map, const char **path, Place place)
{
    size_t length = strcspn(*path, ".");
    const char *key = arena_adopt(arena, string_printf("%.*s", (int)length, *path));
    Node *child = node_get(map, key);

    if (map->kind != NODE_MAP) {
        /* `text` stays: a record written in its short form keeps that value. */
        map->kind = NODE_MAP;
        map->place = place;
    }
    if (child == NULL) {
        child = node_create(arena, NODE_NULL, place);
        child->key = key;
        node_append(map, child);
    }
    *path += length;
    return child;
}

void node_set_place(Node *node, Place place)
{
    node->place = node->key_place = place;
    node->block_place = (Place){0};
    for (Node *child = node->first; child != NULL; child = child->next)
        node_set_place(child, place);
}

static void mark_as_override(Node *node)
{
    node->is_override = true;
    for (Node *child = node->first; child != NULL; child = child->next)
        mark_as_override(child);
}

static Node *parse_value(Arena *arena, const char *text, Place place, Error *error)
{
    /* To YAML a bare colour is a comment, and the shell has already eaten the user's quotes. */
    Node *value = text[0] == '#' ? node_create(arena, NODE_SCALAR, place) : node_parse(arena, text, place.file, error);

    if (value == NULL)
        return NULL;
    if (text[0] == '#')
        value->text = arena_string(arena, text);
    node_set_place(value, place);
    mark_as_override(value);
    return value;
}

bool node_assign(Arena *arena, Node *root, const char *assignment, const char *origin, Error *error)
{
    const Place place = {.file = origin};
    const char *equals = strchr(assignment, '=');

    if (equals == NULL || equals == assignment || equals[1] == '\0')
        return FAIL_AT(error, place, "expected KEY=VALUE, such as emitters.sparks.rate=200");

    Node *value = parse_value(arena, equals + 1, place, error);
    if (value == NULL)
        return false;

    const char *path = arena_adopt(arena, string_printf("%.*s", (int)(equals - assignment), assignment));
    for (Node *parent = root;; path++) {
        Node *child =
            parent->kind == NODE_LIST ? find_item(parent, &path, place, error) : find_key(arena, parent, &path, place);
        if (child == NULL)
            return false;
        if (child->key != NULL && node_key_is_extension(child->key))
            return FAIL_AT(error, place,
                           "'%s' has been copied to wherever its anchor is used, so changing it would change nothing; "
                           "set the key there",
                           child->key);
        if (*path == '\0') {
            value->key = child->key;
            replace_child(parent, child, value->kind != NODE_NULL ? value : NULL);
            return true;
        }
        parent = child;
    }
}
