/* The field tables as documents: the reference page and the JSON Schema. */
#include "scene/fields/tables.h"

/* Text with a `$name` in it may stand for any value. */
#define PARAMETER_PATTERN "\"pattern\": \"[$][A-Za-z_]\""
#define PARAMETER_SCHEMA "{\"type\": \"string\", " PARAMETER_PATTERN "}"

typedef ARRAY(const Table *) TableList;
typedef ARRAY(const FieldType *) TypeList;

typedef struct {
    TableList tables;
    TypeList types;
} Inventory;

static void add_type(Inventory *inventory, const FieldType *type)
{
    for (size_t i = 0; i < inventory->types.count; i++)
        if (inventory->types.items[i] == type)
            return;
    ARRAY_PUSH(&inventory->types, type);
}

/* Lists each table and type that `table` leads to, once, in the order of first mention. */
static void add_table(Inventory *inventory, const Table *table)
{
    for (size_t i = 0; i < inventory->tables.count; i++)
        if (inventory->tables.items[i] == table)
            return;
    ARRAY_PUSH(&inventory->tables, table);

    for (const Field *field = table->fields; field->key != NULL; field++) {
        if (field->table != NULL)
            add_table(inventory, field->table);
        else
            add_type(inventory, field->type);
    }
}

static void write_words(Text *text, const char *const *words, unsigned wanted, const char *quote)
{
    const char *separator = "";

    for (unsigned i = 0; words[i] != NULL; i++) {
        if (wanted == 0 || (wanted & KIND(i)) != 0) {
            text_printf(text, "%s%s%s%s", separator, quote, words[i], quote);
            separator = ", ";
        }
    }
}

static void write_reference_row(Text *text, const Table *table, const Field *field)
{
    text_printf(text, "| `%s`", field->key);
    if (field->kinds != 0) {
        text_append(text, " (");
        write_words(text, table->fields[0].choices, field->kinds, "");
        text_append(text, ")");
    }

    text_append(text, " | ");
    if (field->table != NULL)
        text_printf(text, "%s[%s](#%s)",
                    field->type == &TYPE_LIST    ? "list of "
                    : field->type == &TYPE_NAMED ? "map from names to "
                                                 : "",
                    field->table->name, field->table->name);
    else if (field->choices != NULL)
        write_words(text, field->choices, 0, "`");
    else
        text_append(text, field->type->name);
    if (field->unit != NULL)
        text_printf(text, " in %s", field->unit);
    if (field->min != field->max) {
        text_append(text, field->table != NULL ? "; length " : "; ");
        field_describe_range(field, text);
    }

    if (field->initial != NULL)
        text_printf(text, " | `%s`", field->initial);
    else
        text_append(text, (field->flags & FIELD_REQUIRED) != 0 ? " | required" : " |");
    text_printf(text, " | %s |\n", field->help);
}

static void write_sources(Text *text, const char *title, const Source *sources)
{
    text_printf(text, "\n## %s sources\n\n| Source | GLSL type | Meaning |\n|---|---|---|\n", title);
    for (; sources->name != NULL; sources++) {
        static const char *const types[] = {"sampler2D", "float", "vec2", "vec3", "vec4"};

        text_printf(text, "| `%s` | %s | %s |\n", sources->name,
                    sources->numbers < COUNT_OF(types) ? types[sources->numbers] : "mat4", sources->help);
    }
}

void tables_write_reference(Text *text)
{
    Inventory inventory = {0};

    add_table(&inventory, &SCENE_TABLE);
    add_table(&inventory, &EXTRA_TEXTURE_TABLE);
    text_append(text,
                "# Scene reference\n\n"
                "Every key of a scene file. [Writing scenes](scenes.md) explains how they fit together. This page is\n"
                "printed by `emberbake manual reference`, from the table that the parser itself uses.\n\n"
                "## Values\n\n| Kind | Written as |\n|---|---|\n");
    for (size_t i = 0; i < inventory.types.count; i++)
        text_printf(text, "| %s | %s |\n", inventory.types.items[i]->name, inventory.types.items[i]->help);

    for (size_t i = 0; i < inventory.tables.count; i++) {
        const Table *table = inventory.tables.items[i];

        text_printf(text, "\n## %s\n\n%s%s\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n", table->name,
                    table->help, table->is_switch ? " `true` turns it on with every default." : "");
        for (const Field *field = table->fields; field->key != NULL; field++)
            write_reference_row(text, table, field);
    }
    write_sources(text, "Attribute", ATTRIBUTE_SOURCE_TABLE);
    write_sources(text, "Uniform", UNIFORM_SOURCE_TABLE);
    free(inventory.tables.items);
    free(inventory.types.items);
}

static void write_value_schema(Text *text, const Field *field)
{
    bool is_number = field->type == &TYPE_NUMBER || field->type == &TYPE_INTEGER || field->type == &TYPE_VARIED ||
                     field->type == &TYPE_LIFE;

    text_append(text, "{\"description\": ");
    text_append_quoted(text, field->help);
    if (field->type == &TYPE_LIST) {
        text_printf(text,
                    ", \"type\": [\"array\", \"string\"], " PARAMETER_PATTERN
                    ", \"items\": {\"$ref\": \"#/$defs/%s_map\"}",
                    field->table->name);
    } else if (field->type == &TYPE_NAMED) {
        text_printf(text,
                    ", \"type\": [\"object\", \"string\"], " PARAMETER_PATTERN
                    ", \"additionalProperties\": {\"$ref\": \"#/$defs/%s_map\"}",
                    field->table->name);
    } else if (field->type == &TYPE_RECORD) {
        text_printf(text, ", \"$ref\": \"#/$defs/%s_map\"", field->table->name);
    } else if (field->choices != NULL) {
        text_append(text, ", \"anyOf\": [{\"enum\": [");
        write_words(text, field->choices, 0, "\"");
        text_append(text, "]}, " PARAMETER_SCHEMA "]");
    } else if ((field->flags & FIELD_CUBE) != 0) {
        text_printf(text, ", \"anyOf\": [{\"type\": \"number\"}, {\"$ref\": \"#/$defs/%s\"}]", field->type->name);
    } else {
        text_printf(text, ", \"$ref\": \"#/$defs/%s\"", field->type->name);
    }
    if (is_number && field->min != field->max)
        text_printf(text, ", \"%s\": %.10g, \"maximum\": %.10g",
                    (field->flags & FIELD_ABOVE) != 0 ? "exclusiveMinimum" : "minimum", field->min, field->max);
    text_append(text, "}");
}

/* The map with the keys of one type, or of a table without types if `type` is NULL. */
static void write_map_schema(Text *text, const Table *table, const char *type, unsigned kind)
{
    Text required = {0};
    const char *separator = "";

    text_append(text, "{\"type\": \"object\", \"additionalProperties\": false, \"patternProperties\": {\"^x-\": {}}, "
                      "\"properties\": {");
    if (table->is_root)
        text_append(text, "\n        \"$schema\": {\"type\": \"string\"},");
    for (const Field *field = table->fields; field->key != NULL; field++) {
        bool is_type = type != NULL && field == table->fields;
        if (field->kinds != 0 && (field->kinds & kind) == 0)
            continue;

        text_printf(text, "%s\n        \"%s\": ", separator, field->key);
        if (is_type)
            text_printf(text, "{\"const\": \"%s\"}", type);
        else
            write_value_schema(text, field);
        separator = ",";
        if ((field->flags & FIELD_REQUIRED) != 0 || (is_type && !string_equal(field->initial, type)))
            text_printf(&required, "%s\"%s\"", required.length > 0 ? ", " : "", field->key);
    }
    text_printf(text, "\n      }, \"required\": [%s]}", text_string(&required));
    text_free(&required);
}

static void write_table_schema(Text *text, const Table *table)
{
    const char *const *types = string_equal(table->fields[0].key, "type") ? table->fields[0].choices : NULL;

    text_printf(text, "    \"%s_map\": {\"anyOf\": [\n      ", table->name);
    if (types == NULL)
        write_map_schema(text, table, NULL, 0);
    for (unsigned i = 0; types != NULL && types[i] != NULL; i++) {
        text_append(text, i > 0 ? ",\n      " : "");
        write_map_schema(text, table, types[i], KIND(i));
    }

    if (types != NULL)
        text_append(
            text,
            ",\n      {\"type\": \"object\", \"required\": [\"type\"], \"properties\": {\"type\": " PARAMETER_SCHEMA
            "}}");
    if (!table->is_root)
        text_append(text, ",\n      " PARAMETER_SCHEMA);
    if (table->is_switch)
        text_append(text, ",\n      {\"type\": \"boolean\"}");
    for (const Field *field = table->fields; table->shorthand != NULL && field->key != NULL; field++) {
        if (string_equal(field->key, table->shorthand)) {
            text_append(text, ",\n      ");
            write_value_schema(text, field);
        }
    }
    text_append(text, "\n    ]}");
}

void tables_write_schema(Text *text)
{
    Inventory inventory = {0};

    add_table(&inventory, &SCENE_TABLE);
    text_append(text, "{\n  \"$schema\": \"https://json-schema.org/draft/2020-12/schema\",\n"
                      "  \"title\": \"emberbake scene\",\n  \"$ref\": \"#/$defs/scene_map\",\n  \"$defs\": {\n");
    for (size_t i = 0; i < inventory.types.count; i++)
        text_printf(text, "    \"%s\": {\"anyOf\": [%s, " PARAMETER_SCHEMA "]},\n", inventory.types.items[i]->name,
                    inventory.types.items[i]->schema);
    for (size_t i = 0; i < inventory.tables.count; i++) {
        write_table_schema(text, inventory.tables.items[i]);
        text_append(text, i + 1 < inventory.tables.count ? ",\n" : "\n");
    }
    text_append(text, "  }\n}\n");
    free(inventory.tables.items);
    free(inventory.types.items);
}
