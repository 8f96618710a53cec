#include "harness/keys.h"

#include "base/hash.h"
#include "scene/fields/tables.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_VALUE = 60 };

#define HASHED "hash "

/* The keys that change a picture just by being there, in the releases whose manifests do not record that. Later keys
 * need no row: the stamps and today's manifests do not go by this list. */
static const char *const TELLING_KEYS[][2] = {
    {"sprite", "premultiply"}, {"sprite", "arc"},     {"sprite", "falloff"},   {"extra_texture", "premultiply"},
    {"flipbook", "rate"},      {"dissolve", "noise"}, {"dissolve", "pattern"}, {"gas", "center"},
    {"feeds", "fuel"},         {"feeds", "heat"},     {"feeds", "smoke"},      {"emitter", "cycle"},
    {"emitter", "path"},       {"death", "outside"},
};
static const char *const TELLING_KEYS_OF_FEEDERS[] = {"visible", "sprite", "color", "blend", "primitive", "size"};

typedef struct {
    Manifest *manifest;
    const char *prefix;
} Scope;

bool keys_value_is_hashed(const char *value)
{
    return string_starts_with(value, HASHED);
}

static const char *path_of(Scope scope, const char *key)
{
    return arena_adopt(&scope.manifest->arena, string_printf("%s%s", scope.prefix, key));
}

static Scope scope_within(Scope scope, const char *key)
{
    return (Scope){scope.manifest, arena_adopt(&scope.manifest->arena, string_printf("%s%s.", scope.prefix, key))};
}

static void add_value(Scope scope, Section section, const char *key, const char *value)
{
    char *hashed = string_printf(HASHED "%016" PRIx64, hash_string(0, value));

    manifest_add(scope.manifest, section, path_of(scope, key), strlen(value) > LONGEST_VALUE ? hashed : value, NULL);
    free(hashed);
}

/* Otherwise the length only says where the scene stops. A shader's `progress` is part of the appearance. */
static bool length_moves_particles(const Scene *scene)
{
    FOR_EACH (const Emitter, emitter, &scene->emitters) {
        const Node *life = node_get(emitter->source, "life");

        if (life != NULL && string_equal(life->text, "scene"))
            return true;
    }
    return scene->loop;
}

static void add_settings(Scope top, const Scene *scene)
{
    for (const Field *field = SCENE_TABLE.fields; field->key != NULL; field++) {
        if (field->table != NULL || (field->flags & (FIELD_LOOK | FIELD_NOTE)) != 0 ||
            string_equal(field->key, "duration") ||
            (string_equal(field->key, "frames") && !length_moves_particles(scene)))
            continue;

        Text value = {0};
        field->type->write(&(FieldWriter){.text = &value, .files = FILES_BY_CONTENT}, field,
                           (const char *)scene + field->offset);
        add_value(top, SECTION_SETTINGS, field->key, text_string(&value));
        text_free(&value);
    }
}

static void write_node(Text *text, const Node *node)
{
    double number = 0;

    if (node->kind == NODE_SCALAR && string_to_number(node->text, &number)) {
        text_append_number(text, number);
    } else if (node->kind == NODE_LIST || node->kind == NODE_MAP) {
        text_append(text, node->kind == NODE_MAP ? "{" : "[");
        for (const Node *child = node->first; child != NULL; child = child->next) {
            text_append(text, child != node->first ? ", " : "");
            if (node->kind == NODE_MAP)
                text_printf(text, "%s: ", child->key);
            write_node(text, child);
        }
        text_append(text, node->kind == NODE_MAP ? "}" : "]");
    } else if (node->text[0] == '\0' || strpbrk(node->text, "\n\r") != NULL) {
        text_append_quoted(text, node->text);
    } else {
        text_append(text, node->text);
    }
}

static void add_parameters(Scope top, const Scene *scene)
{
    FOR_EACH (const Parameter, parameter, &scene->params) {
        Text value = {0};

        write_node(&value, parameter->value);
        add_value(scope_within(top, "params"), SECTION_PARAMS, parameter->name, text_string(&value));
        text_free(&value);
    }
}

static void add_key(void *context, const char *key, const char *value)
{
    if (!string_equal(key, "name"))
        add_value(*(const Scope *)context, SECTION_KEYS, key, value);
}

static void add_motion(Scope scope, const Table *table, const void *record)
{
    const FieldWriter writer = {.part = PART_MOTION, .defaults = DEFAULTS_LEFT_OUT, .files = FILES_BY_CONTENT};

    record_each_key(&writer, table, record, add_key, &scope);
}

static bool is_telling(const Table *table, const char *key, const void *record)
{
    const Emitter *emitter = table == &EMITTER_TABLE ? record : NULL;

    for (size_t i = 0; i < COUNT_OF(TELLING_KEYS); i++)
        if (string_equal(table->name, TELLING_KEYS[i][0]) && string_equal(key, TELLING_KEYS[i][1]))
            return true;
    for (size_t i = 0; emitter != NULL && emitter->feeds.enabled && i < COUNT_OF(TELLING_KEYS_OF_FEEDERS); i++)
        if (string_equal(key, TELLING_KEYS_OF_FEEDERS[i]))
            return true;
    return emitter != NULL && emitter_is_mesh(emitter) && string_equal(key, "sprite");
}

static void add_defaults(Scope scope, const Table *table, const void *record);

/* Items go by the names that the other sections have for them. */
static void add_defaults_of_items(Scope scope, const Field *field, const AnyList *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const void *item = (const char *)list->items + i * field->table->size;
        const char *name = field->table == &EMITTER_TABLE ? ((const Emitter *)item)->name
                           : field->type == &TYPE_NAMED   ? (*(const Node *const *)item)->key
                                                        : arena_adopt(&scope.manifest->arena, string_printf("%zu", i));

        add_defaults(field->table == &PASS_TABLE
                         ? scope_within((Scope){scope.manifest, ""}, ((const Pass *)item)->label)
                         : scope_within(scope, name),
                     field->table, item);
    }
}

static void add_defaults(Scope scope, const Table *table, const void *record)
{
    for (const Field *field = table->fields; field->key != NULL; field++) {
        const Node *node = node_get(*(const Node *const *)record, field->key);
        const void *value = (const char *)record + field->offset;
        if (node == NULL || (field->flags & FIELD_NOTE) != 0 || !field_applies(table, field, record))
            continue;

        /* Code learns that a key is there by GIVEN, or from the `source` of a record that has no default. */
        bool was_seen = node->was_asked || (field->type == &TYPE_RECORD && field->initial == NULL);
        if (was_seen && record_gives_default(field, record)) {
            Facts *defaults = &scope.manifest->sections[SECTION_DEFAULTS];

            add_value(scope, SECTION_DEFAULTS, field->key, "given");
            defaults->items[defaults->count - 1].is_telling = is_telling(table, field->key, record);
        }

        Scope inner = scope_within(scope, field->key);
        if (field->type == &TYPE_RECORD) {
            add_defaults(inner, field->table, value);
        } else if (field->table != NULL) {
            AnyList list;

            add_defaults_of_items(inner, field, memcpy(&list, value, sizeof list));
        } else if (field->type == &TYPE_UNIFORMS) {
            FOR_EACH (const Binding, binding, (const Bindings *)value)
                if (!binding->is_dialects)
                    add_defaults(scope_within(inner, binding->name), &EXTRA_TEXTURE_TABLE, &binding->extra);
        }
    }
}

void keys_gather(Manifest *manifest, const Scene *scene)
{
    const Scope top = {manifest, ""};

    add_settings(top, scene);
    add_parameters(top, scene);
    for (const Field *field = SCENE_TABLE.fields; field->key != NULL; field++)
        if (field->type == &TYPE_RECORD && (field->flags & (FIELD_LOOK | FIELD_NOTE)) == 0)
            add_motion(scope_within(top, field->key), field->table, (const char *)scene + field->offset);
    FOR_EACH (const Emitter, emitter, &scene->emitters)
        add_motion(scope_within(scope_within(top, "emitters"), emitter->name), &EMITTER_TABLE, emitter);
    add_defaults(top, &SCENE_TABLE, scene);
}
