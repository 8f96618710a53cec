/* Field types of keyframes: curves over a particle's life, and tracks over time. */
#include "scene/fields/assets.h"
#include "scene/fields/field.h"
#include "scene/model/curve.h"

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

static bool read_easing(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    Suggestion suggestion = {.typed = node->text};

    for (Easing easing = 0; EASING_NAMES[easing] != NULL; easing++) {
        if (string_equal(EASING_NAMES[easing], node->text)) {
            *(Easing *)value = easing;
            return true;
        }
        suggestion_offer(&suggestion, EASING_NAMES[easing]);
    }

    const char *nearest = easing_in_other_words(node->text);
    nearest = nearest != NULL ? nearest : suggestion.best;
    field_fail_expected(reader, field, node,
                        "linear, hold, or in_, out_ or in_out_ and then one of: sine, quad, cubic, quart, quint, expo, "
                        "circ, back, elastic, bounce");
    if (nearest != NULL)
        error_append(reader->error, " (did you mean '%s'?)", nearest);
    return false;
}

static void write_easing(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_append(writer->text, EASING_NAMES[*(const Easing *)value]);
}

/* A key that must stay above its least value keeps a share of the way to it. */
static void bound_overshoot(const Field *field, Curve *curve)
{
    const double kept = 0.01;
    bool is_color = value_type(field) == &TYPE_COLOR;
    bool ranged = field->min != field->max;

    curve->floor = is_color ? 0 : ranged ? field->min : -HUGE_VAL;
    curve->ceiling = is_color ? 1 : ranged ? field->max : HUGE_VAL;
    if ((field->flags & FIELD_ABOVE) != 0)
        curve->floor = maths_mix(field->min, curve_least(curve), kept);
}

static bool read_ease(const FieldReader *reader, const Field *field, const Node *node, Curve *curve)
{
    const Node *item = node->kind == NODE_LIST ? node->first : NULL;
    size_t pieces = curve->count - 1;

    if (curve->smooth)
        return FAIL_AT(reader->error, node->key_place,
                       "'ease' and 'smooth' both shape the way between keys; remove one");
    if (node->kind == NODE_LIST && node->count != pieces)
        return FAIL_AT(reader->error, node->place,
                       "'ease' lists %zu, and the %zu keys of '%s' have %zu between them; give one easing for each "
                       "piece, or one for all",
                       node->count, curve->count, field->key, pieces);

    bound_overshoot(field, curve);
    for (size_t i = 0; i == 0 || i < pieces; i++) {
        if (!read_easing(reader, &(Field){.key = "ease"}, item != NULL ? item : node, &curve->keys[i].ease))
            return false;
        curve->is_eased = curve->is_eased || curve->keys[i].ease != EASE_LINEAR;
        item = item != NULL ? item->next : NULL;
    }
    return true;
}

static const Field CYCLES_FIELD = {.key = "cycles", .type = &TYPE_VARIED, .initial = "1", BETWEEN(0, 10000)};
static const Field PHASE_FIELD = {.key = "phase", .type = &TYPE_VARIED, .initial = "0"};

static bool read_varied(const FieldReader *reader, const Field *field, const Node *map, Varied *value)
{
    const Node *node = node_get(map, field->key);

    return node != NULL ? TYPE_VARIED.read(reader, field, node, value) : field_read_initial(reader, field, value);
}

static bool read_cycling(const FieldReader *reader, const Node *map, Curve *curve)
{
    Cycling *cycling = arena_allocate(reader->arena, 1, sizeof *cycling);

    if (!read_varied(reader, &CYCLES_FIELD, map, &cycling->cycles) ||
        !read_varied(reader, &PHASE_FIELD, map, &cycling->phase))
        return false;
    if (cycling->cycles.min != 1 || cycling->cycles.max != 1 || cycling->phase.min != 0 || cycling->phase.max != 0)
        curve->cycling = cycling;
    return true;
}

static bool read_curve(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    static const char *const curve_keys[] = {"keys", "smooth", "ease", "cycles", "phase", NULL};
    static const char *const track_keys[] = {"keys", "smooth", "ease", "repeat", NULL};
    const Node *keys = node->kind == NODE_MAP ? node_get(node, "keys") : node;
    const Node *ease = node_get(node, "ease");
    Curve *curve = value;

    if (node->kind == NODE_MAP &&
        (!expect_keys(node, field->key, is_track(field) ? track_keys : curve_keys, reader->error) ||
         !read_switch(reader, node, "smooth", &curve->smooth) || !read_switch(reader, node, "repeat", &curve->repeat) ||
         !read_cycling(reader, node, curve)))
        return false;
    if (keys == NULL)
        return field_fail_expected(reader, field, node, "{keys: [...], smooth: true}");
    if (!read_keys(reader, field, keys, curve) || (ease != NULL && !read_ease(reader, field, ease, curve)))
        return false;

    if (curve->count == 1 && (curve->is_eased || curve->cycling != NULL) && reader->assets != NULL)
        string_list_warn(reader->assets->warnings, node->place, "'%s' has one key, so %s nothing; add a key",
                         field->key, curve->is_eased ? "'ease' changes" : "'cycles' and 'phase' change");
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

static void write_ease(const FieldWriter *writer, const Curve *curve)
{
    bool is_list = false;

    for (size_t i = 1; i + 1 < curve->count; i++)
        is_list = is_list || curve->keys[i].ease != curve->keys[0].ease;
    text_append(writer->text, is_list ? ", ease: [" : ", ease: ");
    for (size_t i = 0; i < (is_list ? curve->count - 1 : 1); i++)
        text_printf(writer->text, "%s%s", i > 0 ? ", " : "", EASING_NAMES[curve->keys[i].ease]);
    text_append(writer->text, is_list ? "]" : "");
}

static void write_curve(const FieldWriter *writer, const Field *field, const void *value)
{
    const Curve *curve = value;

    if (curve->count == 1) {
        write_key_value(writer, field, curve->keys);
        return;
    }
    if (!curve_has_options(curve)) {
        write_keys(writer, field, curve);
        return;
    }

    text_append(writer->text, "{keys: ");
    write_keys(writer, field, curve);
    text_printf(writer->text, "%s%s", curve->smooth ? ", smooth: true" : "", curve->repeat ? ", repeat: true" : "");
    if (curve->is_eased)
        write_ease(writer, curve);
    if (curve->cycling != NULL) {
        text_append(writer->text, ", cycles: ");
        TYPE_VARIED.write(writer, &CYCLES_FIELD, &curve->cycling->cycles);
        text_append(writer->text, ", phase: ");
        TYPE_VARIED.write(writer, &PHASE_FIELD, &curve->cycling->phase);
    }
    text_append(writer->text, "}");
}

#define FAMILY(name) ", \"in_" name "\", \"out_" name "\", \"in_out_" name "\""

static const char EASING_SCHEMA[] =
    "{\"enum\": [\"linear\", \"hold\"" FAMILY("sine") FAMILY("quad") FAMILY("cubic") FAMILY("quart") FAMILY("quint")
        FAMILY("expo") FAMILY("circ") FAMILY("back") FAMILY("elastic") FAMILY("bounce") "]}";

#define KEYS_SCHEMA(type, options)                                                                                     \
    "{\"anyOf\": [{\"$ref\": \"#/$defs/" type "\"}, {\"type\": \"array\", \"minItems\": 1}, "                          \
    "{\"type\": \"object\", \"required\": [\"keys\"], \"propertyNames\": {\"enum\": [\"keys\", \"smooth\", "           \
    "\"ease\", " options "]}, "                                                                                        \
    "\"properties\": {\"ease\": {\"anyOf\": [{\"$ref\": \"#/$defs/easing\"}, {\"type\": \"array\", \"items\": "        \
    "{\"$ref\": \"#/$defs/easing\"}}]}}}]}"

const FieldType TYPE_EASING = {"easing",
                               "`linear`, `hold`, or `in_`, `out_` or `in_out_` and then `sine`, `quad`, `cubic`, "
                               "`quart`, `quint`, `expo`, `circ`, `back`, `elastic` or `bounce`",
                               EASING_SCHEMA,
                               sizeof(Easing),
                               read_easing,
                               write_easing};
const FieldType TYPE_CURVE = {"curve",
                              "a number; evenly spaced keys, `[1, 0.2]`; `[fraction of life, value]` pairs; or `{keys: "
                              "...}` with [`ease` or `smooth`, `cycles` and `phase`](scenes.md#curves-and-tracks)",
                              KEYS_SCHEMA("number", "\"cycles\", \"phase\""),
                              sizeof(Curve),
                              read_curve,
                              write_curve};
const FieldType TYPE_COLOR_CURVE = {"color_curve", "a curve of colors", KEYS_SCHEMA("color", "\"cycles\", \"phase\""),
                                    sizeof(Curve), read_curve,          write_curve};
const FieldType TYPE_NUMBER_TRACK = {"track",
                                     "a number; `[time, value]` pairs; or `{keys: ...}` with [`ease` or `smooth`, and "
                                     "`repeat`](scenes.md#curves-and-tracks)",
                                     KEYS_SCHEMA("number", "\"repeat\""),
                                     sizeof(Curve),
                                     read_curve,
                                     write_curve};
const FieldType TYPE_VECTOR_TRACK = {"vector_track",
                                     "a track of vectors: `[0, 1]`, or `[[0, [0, 1]], [2, [3, 1]]]`",
                                     KEYS_SCHEMA("vector", "\"repeat\""),
                                     sizeof(Curve),
                                     read_curve,
                                     write_curve};
