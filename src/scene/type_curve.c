/* Field types of keyframes: curves over a particle's life, and tracks over time. */
#include "scene/curve.h"
#include "scene/field.h"

#include <string.h>

static const FieldType *value_type(const Field *field)
{
    return field->type == &TYPE_COLOR_CURVE    ? &TYPE_COLOR
           : field->type == &TYPE_VECTOR_TRACK ? &TYPE_VECTOR
                                               : &TYPE_NUMBER;
}

static bool is_track(const Field *field)
{
    return field->type == &TYPE_NUMBER_TRACK || field->type == &TYPE_VECTOR_TRACK;
}

typedef union {
    double channels[CURVE_CHANNELS];
    Color color;
    Vec3 vector;
} KeyValue;

static bool read_key_value(const FieldReader *reader, const Field *field, const Node *node, CurveKey *key)
{
    KeyValue value = {{0}};
    bool ok = value_type(field)->read(reader, field, node, &value);

    memcpy(key->value, value.channels, sizeof key->value);
    return ok;
}

static void write_key_value(const FieldWriter *writer, const Field *field, const CurveKey *key)
{
    KeyValue value;

    memcpy(value.channels, key->value, sizeof value.channels);
    value_type(field)->write(writer, field, &value);
}

/* Tells one value, such as [1, 0.5, 0] for a colour, from a list of keys. */
static bool is_single_value(const Field *field, const Node *node)
{
    double number = 0;

    if (node->kind != NODE_LIST || node->count == 0)
        return node->kind != NODE_LIST;
    if (value_type(field) == &TYPE_VECTOR)
        return node->first->kind != NODE_LIST;
    return value_type(field) == &TYPE_COLOR && string_to_number(node->first->text, &number);
}

static bool is_pair(const Node *node)
{
    return node->kind == NODE_LIST && node->count == 2;
}

static bool read_placed_key(const FieldReader *reader, const Field *field, const Node *pair, double earliest,
                            CurveKey *key)
{
    const char *what = is_track(field) ? "time" : "fraction of life";
    const Field place = {.key = what, .type = &TYPE_NUMBER, BETWEEN(0, is_track(field) ? LIMIT_SECONDS : 1)};

    if (!is_pair(pair))
        return field_fail_expected(reader, field, pair,
                                   is_track(field) ? "each key as [time, value]"
                                                   : "each key as [fraction of life, value]");
    if (!field_read_number(reader, &place, pair->first, &key->at))
        return false;
    if (key->at < earliest)
        return FAIL_AT(reader->error, pair->place, "the keys of '%s' go backwards here; sort them by %s", field->key,
                       what);
    return read_key_value(reader, field, pair->last, key);
}

static bool read_keys(const FieldReader *reader, const Field *field, const Node *node, Curve *curve)
{
    bool single = is_single_value(field, node);

    curve->count = single ? 1 : node->count;
    curve->keys = arena_allocate(reader->arena, curve->count, sizeof *curve->keys);
    if (single)
        return read_key_value(reader, field, node, curve->keys);
    if (node->count == 0)
        return field_fail_expected(reader, field, node, "at least one key");

    bool placed = is_track(field) || is_pair(node->first);
    size_t i = 0;
    for (const Node *item = node->first; item != NULL; item = item->next, i++) {
        CurveKey *key = &curve->keys[i];

        key->at = i > 0 ? (double)i / (double)(curve->count - 1) : 0;
        if (placed ? !read_placed_key(reader, field, item, i > 0 ? key[-1].at : 0, key)
                   : !read_key_value(reader, field, item, key))
            return false;
    }
    return true;
}

static bool read_switch(const FieldReader *reader, const Node *map, const char *key, bool *value)
{
    const Node *node = node_get(map, key);

    return node == NULL || TYPE_BOOLEAN.read(reader, &(Field){.key = key}, node, value);
}

static bool read_curve(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    const char *const keys[] = {"keys", "smooth", is_track(field) ? "repeat" : NULL, NULL};
    Curve *curve = value;

    if (node->kind == NODE_MAP) {
        if (!field_check_keys(reader, node, field->key, keys) || !read_switch(reader, node, "smooth", &curve->smooth) ||
            !read_switch(reader, node, "repeat", &curve->repeat))
            return false;
        if (node_get(node, "keys") == NULL)
            return field_fail_expected(reader, field, node, "{keys: [...], smooth: true}");
        node = node_get(node, "keys");
    }
    if (!read_keys(reader, field, node, curve))
        return false;
    curve_prepare(curve);
    return true;
}

static void write_keys(const FieldWriter *writer, const Field *field, const Curve *curve)
{
    bool placed = is_track(field);

    for (size_t i = 0; i < curve->count; i++)
        placed = placed || curve->keys[i].at != (double)i / (double)(curve->count - 1);

    text_append(writer->text, "[");
    for (size_t i = 0; i < curve->count; i++) {
        text_append(writer->text, i > 0 ? ", " : "");
        if (placed) {
            text_append(writer->text, "[");
            text_append_number(writer->text, curve->keys[i].at);
            text_append(writer->text, ", ");
        }
        write_key_value(writer, field, &curve->keys[i]);
        text_append(writer->text, placed ? "]" : "");
    }
    text_append(writer->text, "]");
}

static void write_curve(const FieldWriter *writer, const Field *field, const void *value)
{
    const Curve *curve = value;

    if (curve->count == 1) {
        write_key_value(writer, field, curve->keys);
    } else if (curve->smooth || curve->repeat) {
        text_append(writer->text, "{keys: ");
        write_keys(writer, field, curve);
        text_printf(writer->text, "%s%s}", curve->smooth ? ", smooth: true" : "",
                    curve->repeat ? ", repeat: true" : "");
    } else {
        write_keys(writer, field, curve);
    }
}

#define KEYS_SCHEMA(type, switches)                                                                                    \
    "{\"anyOf\": [{\"$ref\": \"#/$defs/" type "\"}, {\"type\": \"array\", \"minItems\": 1}, "                          \
    "{\"type\": \"object\", \"required\": [\"keys\"], \"propertyNames\": {\"enum\": [\"keys\", " switches "]}}]}"

const FieldType TYPE_CURVE = {"curve",
                              "a number; evenly spaced keys, `[1, 0.2]`; `[fraction of life, value]` pairs; or `{keys: "
                              "..., smooth: true}`, which eases through the keys without overshooting",
                              KEYS_SCHEMA("number", "\"smooth\""),
                              sizeof(Curve),
                              read_curve,
                              write_curve};
const FieldType TYPE_COLOR_CURVE = {"color_curve", "a curve of colors", KEYS_SCHEMA("color", "\"smooth\""),
                                    sizeof(Curve), read_curve,          write_curve};
const FieldType TYPE_NUMBER_TRACK = {"track",
                                     "a number; `[time, value]` pairs; or `{keys: ..., smooth: true, repeat: true}`, "
                                     "which starts again at the last key's time",
                                     KEYS_SCHEMA("number", "\"smooth\", \"repeat\""),
                                     sizeof(Curve),
                                     read_curve,
                                     write_curve};
const FieldType TYPE_VECTOR_TRACK = {"vector_track",
                                     "a track of vectors: `[0, 1]`, or `[[0, [0, 1]], [2, [3, 1]]]`",
                                     KEYS_SCHEMA("vector", "\"smooth\", \"repeat\""),
                                     sizeof(Curve),
                                     read_curve,
                                     write_curve};
