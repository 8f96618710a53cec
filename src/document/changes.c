#include "document/changes.h"

#include <ctype.h>
#include <string.h>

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

    for (const Node *child = map->first; child != NULL; child = child->next)
        if (starts_with_step(*path, child->key) && strlen(child->key) > length)
            length = strlen(child->key);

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

bool change_parse(Arena *arena, const char *assignment, const char *origin, Change *change, Error *error)
{
    const char *equals = strchr(assignment, '=');

    change->place = (Place){.file = origin};
    if (equals == NULL || equals == assignment || equals[1] == '\0')
        return FAIL_AT(error, change->place, "expected KEY=VALUE, such as emitters.sparks.rate=200");
    change->path = arena_adopt(arena, string_printf("%.*s", (int)(equals - assignment), assignment));
    change->value = parse_value(arena, equals + 1, change->place, error);
    return change->value != NULL;
}

const char *change_path_under(const char *path, const char *key)
{
    size_t length = strlen(key);

    return starts_with_step(path, key) ? path + length + (path[length] == '.') : NULL;
}

bool change_apply(Arena *arena, Node *root, const Change *change, const ChangeHook *hook, Error *error)
{
    const Place place = change->place;
    const char *path = change->path;
    Node *value = change->value;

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
            node_replace(parent, child, value->kind != NODE_NULL ? value : NULL);
            return true;
        }
        if (hook != NULL && !hook->enter(hook->context, child))
            return false;
        parent = child;
    }
}

/* Variants. */

/* A variant's name becomes part of a file's name. */
static bool check_name(const Node *variant, Error *error)
{
    const char *end = variant->key;

    while (isalnum((unsigned char)*end) || *end == '_' || (*end == '-' && end > variant->key))
        end++;
    if (*end != '\0' || end == variant->key)
        return FAIL_AT(error, variant->key_place,
                       "a variant cannot be named '%s', since that goes into file names; use letters, digits, - and _",
                       variant->key);
    return !string_equal(variant->key, "all") ||
           FAIL_AT(error, variant->key_place,
                   "`--variant all` means every variant, so none can be named 'all'; rename it");
}

bool variants_list(const Node *variants, StringList *names, Error *error)
{
    if (variants == NULL)
        return true;
    if (variants->kind != NODE_MAP)
        return FAIL_AT(error, variants->place,
                       "'variants' must be a map from names to changes, such as {ice: {params.hot: cyan}}");
    if (variants->count > LIMIT_VARIANTS)
        return FAIL_AT(error, variants->place, "'variants' has %zu items, past the limit of %d; use fewer",
                       variants->count, LIMIT_VARIANTS);

    for (const Node *variant = variants->first; variant != NULL; variant = variant->next) {
        if (!check_name(variant, error))
            return false;
        if (variant->kind != NODE_MAP && variant->kind != NODE_NULL)
            return FAIL_AT(
                error, variant->place,
                "the variant '%s' must be a map from keys to their values, such as {params.hot: cyan, seed: 2}",
                variant->key);
        for (const Node *change = variant->first; change != NULL; change = change->next)
            if (change->is_blank)
                return FAIL_AT(error, change->key_place,
                               "'%s' has no value; give it one, or null to remove the key. An unquoted # starts a "
                               "comment, so put colours in quotes",
                               change->key);
        ARRAY_PUSH(names, string_copy(variant->key));
    }
    return true;
}

bool variants_add_changes(Arena *arena, const Node *variants, const char *name, const char *path, Changes *changes,
                          Error *error)
{
    const Node *variant = node_get(variants, name);

    if (variant == NULL) {
        (void)FAIL_AT(error, (Place){.file = path}, "no variant is named '%s'; ", name);
        node_suggest_key(variants, name, "", error);
        return false;
    }
    for (const Node *change = variant->first; change != NULL; change = change->next)
        ARRAY_PUSH(changes, (Change){change->key, node_copy(arena, change), change->key_place});
    return true;
}
