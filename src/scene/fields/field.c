/* Reading maps into structs, by table. */
#include "scene/fields/field.h"

#include "image/read.h"

#include <string.h>

static bool has_types(const Table *table)
{
    return string_equal(table->fields[0].key, "type");
}

static bool has_key(const Table *table, const char *key)
{
    const Field *field = table->fields;

    while (field->key != NULL && !string_equal(field->key, key))
        field++;
    return field->key != NULL;
}

static bool has_type(const Table *table, const char *type)
{
    for (size_t i = 0; has_types(table) && table->fields[0].choices[i] != NULL; i++)
        if (string_equal(table->fields[0].choices[i], type))
            return true;
    return false;
}

/* For a key that was written one level too high: how to write it in the first map that has it, as a key or as a type.
 * NULL if none has. */
static const char *guess_home(Arena *arena, const Table *table, const char *key)
{
    for (const Field *field = table->fields; field->key != NULL; field++) {
        if (field->table == NULL || field->type == &TYPE_NAMED)
            continue;

        bool is_type = has_type(field->table, key);
        bool is_list = field->type == &TYPE_LIST;
        if (is_type || has_key(field->table, key))
            return arena_adopt(arena, string_printf("%s: %s{%s%s%s}%s", field->key, is_list ? "[" : "",
                                                    is_type ? "type: " : "", key, is_type ? ", ..." : ": ...",
                                                    is_list ? "]" : ""));
    }
    return NULL;
}

/* "$schema" is how an editor finds the schema of a JSON file. */
static bool is_passed_over(const Table *table, const char *key)
{
    return node_key_is_extension(key) || (table->is_root && string_equal(key, "$schema"));
}

static int record_type(const Table *table, const void *record)
{
    int type = 0;

    memcpy(&type, (const char *)record + table->fields[0].offset, sizeof type);
    return type;
}

bool field_applies(const Table *table, const Field *field, const void *record)
{
    return field->kinds == 0 || (field->kinds & KIND(record_type(table, record))) != 0;
}

/* "emitter", or with a type "shape of type disc". */
static const char *record_title(const FieldReader *reader, const Table *table, const void *record)
{
    if (!has_types(table))
        return table->name;
    return arena_adopt(reader->arena, string_printf("%s of type %s", table->name,
                                                    table->fields[0].choices[record_type(table, record)]));
}

static bool check_record_keys(const FieldReader *reader, const Table *table, const Node *map, const void *record)
{
    ARRAY(const char *) keys = {0};

    for (const Field *field = table->fields; field->key != NULL; field++)
        if (record == NULL || field_applies(table, field, record))
            ARRAY_PUSH(&keys, field->key);
    ARRAY_PUSH(&keys, NULL);

    const char *owner = record != NULL ? record_title(reader, table, record) : table->name;
    bool ok = true;
    for (const Node *child = map->first; ok && child != NULL; child = child->next)
        ok = is_passed_over(table, child->key) || word_is_among(child->key, keys.items) ||
             fail_unknown_key(child, owner, keys.items, guess_home(reader->arena, table, child->key), reader->error);
    free(keys.items);
    return ok;
}

bool field_read_initial(const FieldReader *reader, const Field *field, void *value)
{
    if (field->initial == NULL)
        return field->type != &TYPE_RECORD || record_read(reader, field->table, NULL, value);

    Node word = {.kind = NODE_SCALAR, .place = {.file = "default"}, .text = field->initial};
    const Node *node = strchr("[{\"", field->initial[0]) == NULL
                           ? &word
                           : node_parse(reader->arena, field->initial, word.place.file, reader->error);
    return node != NULL && field->type->read(reader, field, node, value);
}

static bool read_field(const FieldReader *reader, const Table *table, const Field *field, const Node *map, void *record)
{
    const Node *node = node_get(map, field->key);
    void *value = (char *)record + field->offset;

    if (node != NULL && node->kind == NODE_NULL && !node->is_blank)
        return FAIL_AT(reader->error, node->key_place,
                       "'%s' is null; give it a value, or leave the key out for its default", field->key);
    if (node != NULL && node->kind == NODE_NULL)
        return FAIL_AT(reader->error, node->key_place,
                       "'%s' has no value; give it one. An unquoted # starts a "
                       "comment, so put colours in quotes, as in \"#ff8800\"",
                       field->key);
    if (node != NULL)
        return field->type->read(reader, field, node, value) || error_blame(reader->error, field->key);
    if (map == NULL || (field->flags & FIELD_REQUIRED) == 0)
        return field_read_initial(reader, field, value);
    return check_record_keys(reader, table, map, NULL) &&
           FAIL_AT(reader->error, map->place, "this %s needs '%s'; add it. %s", table->name, field->key, field->help);
}

bool record_read(const FieldReader *reader, const Table *table, const Node *node, void *record)
{
    const Field *field = table->fields;

    if (node != NULL && node->kind != NODE_MAP)
        return FAIL_AT(reader->error, node->place, "a %s must be a map of keys, such as '%s: ...'", table->name,
                       table->fields[0].key);

    *(const Node **)record = node;
    if (table->is_switch)
        *(bool *)((char *)record + sizeof(const Node *)) = node != NULL;
    if (has_types(table) && !read_field(reader, table, field++, node, record))
        return false;
    if (node != NULL && !check_record_keys(reader, table, node, record))
        return false;
    for (; field->key != NULL; field++)
        if (field_applies(table, field, record) && !read_field(reader, table, field, node, record))
            return false;
    return node == NULL || table->finish == NULL || table->finish(reader, record);
}

/* Turns `key: value` into `key: {shorthand: value}`, keeping any keys that --set has added to it since. */
static const Node *expand_shorthand(const FieldReader *reader, const Table *table, const Node *node)
{
    Node *map = node_create(reader->arena, NODE_MAP, node->place);
    Node *value = node_create(reader->arena, NODE_SCALAR, node->place);

    *value = (Node){.kind = NODE_SCALAR,
                    .place = node->place,
                    .key_place = node->place,
                    .text = node->text,
                    .key = table->shorthand,
                    .next = node->first};
    map->first = value;
    map->count = node->count + 1;
    return map;
}

static bool read_record_value(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    const Table *table = field->table;
    bool is_word = node->text[0] != '\0';

    for (const Field *inner = table->fields; image_has_usual_extension(node->text) && inner->key != NULL; inner++)
        if (inner->type == &TYPE_IMAGE)
            return FAIL_AT(reader->error, node->place, "'%s' cannot be a file's name alone; write {%s%s: %s}",
                           table->name, has_types(table) ? "type: ..., " : "", inner->key, node->text);
    if (is_word && table->is_switch && (string_equal(node->text, "true") || string_equal(node->text, "false"))) {
        if (node->kind == NODE_SCALAR)
            node = node->text[0] == 't' ? node_create(reader->arena, NODE_MAP, node->place) : NULL;
    } else if (is_word && table->shorthand != NULL && node_get(node, table->shorthand) == NULL) {
        node = expand_shorthand(reader, table, node);
    }
    return record_read(reader, table, node, value);
}

static bool read_list(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (field->type == &TYPE_LIST && node->kind != NODE_LIST)
        return field_fail_expected(reader, field, node, "a list, with '- ' before each item");
    if (field->type == &TYPE_NAMED && node->kind != NODE_MAP)
        return field_fail_expected(reader, field, node, "a map from names to their keys, such as {first: {}}");
    if ((double)node->count > field->max)
        return FAIL_AT(reader->error, node->place, "'%s' has %zu items, past the limit of %.0f; use fewer", field->key,
                       node->count, field->max);

    char *item = arena_allocate(reader->arena, node->count, field->table->size);
    memcpy(value, &(AnyList){item, node->count}, sizeof(AnyList));
    for (const Node *child = node->first; child != NULL; child = child->next, item += field->table->size)
        if (!read_record_value(reader, field, child, item))
            return false;
    return true;
}

/* writing.c writes these three, since it decides which of their keys to show. */
const FieldType TYPE_RECORD = {.name = "map", .read = read_record_value};
const FieldType TYPE_LIST = {.name = "list", .size = sizeof(AnyList), .read = read_list};
const FieldType TYPE_NAMED = {.name = "map", .size = sizeof(AnyList), .read = read_list};
