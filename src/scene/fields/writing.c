/* Writing structs as YAML, by table. The result depends on which keys are there and on their values, not on how the
 * file spelled them. */
#include "scene/fields/tables.h"

#include "base/file.h"
#include "base/path.h"

#include <inttypes.h>
#include <string.h>

enum { WIDEST_INLINE = 100 };

typedef struct {
    const Field *field;
    char *value; /* on one line */
} Entry;

typedef ARRAY(Entry) Entries;

static AnyList list_at(const void *value)
{
    AnyList list;

    memcpy(&list, value, sizeof list);
    return list;
}

static const Node *source_of(const void *record)
{
    return *(const Node *const *)record;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(source_of(*(const void *const *)a)->key, source_of(*(const void *const *)b)->key);
}

/* In the order of their names, since the order in the file means nothing. */
static void write_named(const FieldWriter *writer, const Table *table, AnyList list)
{
    const void **records = memory_allocate(list.count, sizeof *records);

    for (size_t i = 0; i < list.count; i++)
        records[i] = (const char *)list.items + i * table->size;
    qsort(records, list.count, sizeof *records, compare_names);
    text_append(writer->text, "{");
    for (size_t i = 0; i < list.count; i++) {
        text_append(writer->text, i > 0 ? ", " : "");
        text_append_quoted(writer->text, source_of(records[i])->key);
        text_append(writer->text, ": ");
        record_write_inline(writer, table, records[i]);
    }
    text_append(writer->text, "}");
    free(records);
}

static char *value_text(const FieldWriter *writer, const Field *field, const void *value)
{
    Text text = {0};
    FieldWriter inner = *writer;

    inner.text = &text;
    inner.part = (field->flags & FIELD_LOOK) != 0 ? PART_ALL : writer->part;
    if (field->type == &TYPE_RECORD) {
        record_write_inline(&inner, field->table, value);
    } else if (field->type == &TYPE_NAMED) {
        write_named(&inner, field->table, list_at(value));
    } else if (field->type == &TYPE_LIST) {
        AnyList list = list_at(value);

        text_append(&text, "[");
        for (size_t i = 0; i < list.count; i++) {
            char *item = value_text(&inner, &(Field){.type = &TYPE_RECORD, .table = field->table},
                                    (const char *)list.items + i * field->table->size);

            if (inner.part != PART_LOOK || !string_equal(item, "{}"))
                text_printf(&text, "%s%s", text.length > 1 ? ", " : "", item);
            free(item);
        }
        text_append(&text, "]");
    } else {
        field->type->write(&inner, field, value);
    }
    return text_release(&text);
}

static bool is_default(const FieldWriter *writer, const Field *field, const void *value, const char *text)
{
    if (field->type == &TYPE_LIST)
        return string_equal(text, "[]");
    if (field->type == &TYPE_NAMED)
        return string_equal(text, "{}");
    /* A pass has no `blend` by default, and released manifests hold a hash of `blend: alpha` there. */
    bool may_be_empty = field->table != &BLEND_TABLE || field->initial != NULL;
    if (field->type == &TYPE_RECORD)
        return source_of(value) == NULL || (string_equal(text, "{}") && !field->table->is_switch && may_be_empty);
    if (field->initial == NULL)
        return false;

    Arena arena = {0};
    Error error = {0};
    void *initial = arena_allocate(&arena, 1, field->size);
    bool same = field_read_initial(&(FieldReader){.arena = &arena, .error = &error}, field, initial) &&
                string_equal(text, arena_adopt(&arena, value_text(writer, field, initial)));
    arena_free(&arena);
    return same;
}

bool record_gives_default(const Field *field, const void *record)
{
    if (node_get(source_of(record), field->key) == NULL)
        return false;

    const FieldWriter writer = {.defaults = DEFAULTS_LEFT_OUT, .files = FILES_LEFT_OUT};
    const void *value = (const char *)record + field->offset;
    char *text = value_text(&writer, field, value);
    bool same = is_default(&writer, field, value, text);
    free(text);
    return same;
}

static bool is_in_part(const Field *field, KeyPart part)
{
    bool is_look = (field->flags & FIELD_LOOK) != 0;
    bool is_note = (field->flags & FIELD_NOTE) != 0;

    return part == PART_LOOK ? is_look || (field->table != NULL && !is_note)
                             : part == PART_ALL || (!is_look && !is_note);
}

/* Such a record, as `over_life` is, says nothing of the motion just by being there. */
static bool mixes_look_in(const Field *field)
{
    bool has_look = false;

    for (size_t i = 0; field->type == &TYPE_RECORD && field->table->fields[i].key != NULL; i++)
        has_look = has_look || (field->table->fields[i].flags & FIELD_LOOK) != 0;
    return has_look;
}

static bool writes_default(const FieldWriter *writer, const Field *field, const Node *node, const void *value)
{
    bool was_dropped = field->type == &TYPE_RECORD && !field->table->is_switch && source_of(value) == NULL;

    return (field->flags & FIELD_NOTE) == 0 && !was_dropped && !(writer->part == PART_MOTION && mixes_look_in(field)) &&
           (writer->defaults == DEFAULTS_WRITTEN || (writer->defaults == DEFAULTS_OF_OVERRIDES && node->is_override));
}

static Entries collect_entries(const FieldWriter *writer, const Table *table, const void *record)
{
    Entries entries = {0};

    for (const Field *field = table->fields; field->key != NULL; field++) {
        const Node *node = node_get(source_of(record), field->key);
        if (node == NULL || !field_applies(table, field, record) || !is_in_part(field, writer->part))
            continue;

        const void *value = (const char *)record + field->offset;
        char *text = value_text(writer, field, value);
        if (!writes_default(writer, field, node, value) && is_default(writer, field, value, text)) {
            free(text);
        } else if (writer->files == FILES_BY_CONTENT && field->type == &TYPE_LIFE &&
                   string_equal(node->text, "scene")) {
            ARRAY_PUSH(&entries, (Entry){field, string_printf("scene (%s)", text)}); /* clips tell it from a number */
            free(text);
        } else {
            ARRAY_PUSH(&entries, (Entry){field, text});
        }
    }
    return entries;
}

static void free_entries(Entries *entries)
{
    for (size_t i = 0; i < entries->count; i++)
        free(entries->items[i].value);
    free(entries->items);
}

void record_write_inline(const FieldWriter *writer, const Table *table, const void *record)
{
    if (table->is_switch && !*(const bool *)((const char *)record + sizeof(const Node *))) {
        text_append(writer->text, "false");
        return;
    }

    Entries entries = collect_entries(writer, table, record);
    if (entries.count == 1 && table->shorthand != NULL && string_equal(entries.items[0].field->key, table->shorthand) &&
        strchr("[{", entries.items[0].value[0]) == NULL) {
        text_append(writer->text, entries.items[0].value);
    } else {
        text_append(writer->text, "{");
        for (size_t i = 0; i < entries.count; i++)
            text_printf(writer->text, "%s%s: %s", i > 0 ? ", " : "", entries.items[i].field->key,
                        entries.items[i].value);
        text_append(writer->text, "}");
    }
    free_entries(&entries);
}

static void write_block(const FieldWriter *writer, const Table *table, const void *record, int indent, bool is_item);

static void write_list_items(const FieldWriter *writer, const Table *table, AnyList list, int indent)
{
    for (size_t i = 0; i < list.count; i++) {
        const void *item = (const char *)list.items + i * table->size;
        char *line = value_text(writer, &(Field){.type = &TYPE_RECORD, .table = table}, item);

        if (strlen(line) + (size_t)indent <= WIDEST_INLINE)
            text_printf(writer->text, "%*s- %s\n", indent, "", line);
        else
            write_block(writer, table, item, indent + 2, true);
        free(line);
    }
}

static void write_block(const FieldWriter *writer, const Table *table, const void *record, int indent, bool is_item)
{
    Entries entries = collect_entries(writer, table, record);

    for (size_t i = 0; i < entries.count; i++) {
        const Field *field = entries.items[i].field;
        const void *value = (const char *)record + field->offset;
        bool fits = strlen(entries.items[i].value) + strlen(field->key) + (size_t)indent <= WIDEST_INLINE;

        text_printf(writer->text, "%*s%s:", indent, is_item && i == 0 ? "- " : "", field->key);
        if (field->type == &TYPE_LIST) {
            text_append(writer->text, "\n");
            write_list_items(writer, field->table, list_at(value), indent + 2);
        } else if (field->type == &TYPE_RECORD && !fits) {
            text_append(writer->text, "\n");
            write_block(writer, field->table, value, indent + 2, false);
        } else {
            text_printf(writer->text, " %s\n", entries.items[i].value);
        }
    }
    free_entries(&entries);
}

void record_write(const FieldWriter *writer, const Table *table, const void *record)
{
    write_block(writer, table, record, 0, false);
}

void field_write_file(const FieldWriter *writer, const char *path, uint64_t hash)
{
    char *file = writer->old_folder != NULL && path[0] != '/' ? path_join(writer->old_folder, path) : NULL;
    char *moved = file != NULL && file_exists(file) ? file_path_from(writer->new_folder, file) : NULL;

    if (writer->files == FILES_BY_CONTENT)
        text_printf(writer->text, "%016" PRIx64, hash);
    else
        text_append_quoted(writer->text, writer->files != FILES_BY_PATH ? "" : moved != NULL ? moved : path);
    free(moved);
    free(file);
}

void record_each_key(const FieldWriter *writer, const Table *table, const void *record, KeyVisitor *visit,
                     void *context)
{
    Entries entries = collect_entries(writer, table, record);

    for (size_t i = 0; i < entries.count; i++)
        visit(context, entries.items[i].field->key, entries.items[i].value);
    free_entries(&entries);
}

void collider_write_look(const Collider *collider, const FieldWriter *writer)
{
    static const char *const responses[] = {"response", "restitution", "friction", "margin"};
    Entries entries = collect_entries(writer, &COLLIDER_TABLE, collider);

    for (size_t i = 0; i < entries.count; i++) {
        bool is_response = false;

        for (size_t k = 0; k < COUNT_OF(responses); k++)
            is_response = is_response || string_equal(entries.items[i].field->key, responses[k]);
        if (!is_response)
            text_printf(writer->text, "%s: %s\n", entries.items[i].field->key, entries.items[i].value);
    }
    free_entries(&entries);
}
