/* The plain field types: numbers, words, vectors, lists, and numbers that vary. */
#include "scene/fields/field.h"

#include <string.h>
#include <strings.h>

/* Field types of a single value. */

bool field_fail_expected(const FieldReader *reader, const Field *field, const Node *node, const char *expected)
{
    return fail_expected(node, field->key, expected, reader->error);
}

void field_describe_range(const Field *field, Text *text)
{
    bool above = (field->flags & FIELD_ABOVE) != 0;

    if (field->max == LIMIT_MAGNITUDE)
        text_printf(text, above ? "above %.10g" : "%.10g or more", field->min);
    else if (field->min != field->max)
        text_printf(text, above ? "above %.10g, up to %.10g" : "%.10g to %.10g", field->min, field->max);
}

bool field_read_any_number(const FieldReader *reader, const Field *field, const Node *node, double *value)
{
    return field_read_number(reader, &(Field){.key = field->key, .type = field->type}, node, value);
}

bool field_read_number(const FieldReader *reader, const Field *field, const Node *node, double *value)
{
    bool has_range = field->min != field->max;

    if (!expect_number(node, field->key, field->type == &TYPE_VARIED ? field->type->help : "a number", value,
                       reader->error) ||
        ((!has_range || field->max == LIMIT_MAGNITUDE) && !expect_magnitude(node, field->key, *value, reader->error)))
        return false;

    bool too_low = *value < field->min || (*value == field->min && (field->flags & FIELD_ABOVE) != 0);
    if (!has_range || (!too_low && *value <= field->max))
        return true;

    Text range = {0};
    field_describe_range(field, &range);
    return FAIL_AT(reader->error, node->place, "'%s' is %s, out of range; it must be %s", field->key, node->text,
                   (char *)arena_adopt(reader->arena, text_release(&range))) ||
           error_blame(reader->error, field->key);
}

bool field_read_word(const FieldReader *reader, const Field *field, const Node *node, const char *const *words,
                     int *index)
{
    for (*index = 0; words[*index] != NULL; ++*index)
        if (node->kind == NODE_SCALAR && string_equal(words[*index], node->text))
            return true;

    Suggestion suggestion = {.typed = node->text};
    Text expected = {0};
    for (size_t i = 0; words[i] != NULL; i++) {
        suggestion_offer(&suggestion, words[i]);
        text_printf(&expected, "%s%s", i > 0 ? ", " : "one of: ", words[i]);
    }
    if (suggestion.best != NULL)
        text_printf(&expected, " (did you mean '%s'?)", suggestion.best);
    field_fail_expected(reader, field, node, text_string(&expected));
    text_free(&expected);
    return false;
}

static bool read_number(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    return field_read_number(reader, field, node, value);
}

static void write_number(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_append_number(writer->text, *(const double *)value);
}

static bool read_integer(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    double number = 0;

    if (!field_read_number(reader, field, node, &number))
        return false;
    if (node->is_computed)
        number = maths_round(number);
    if (number != floor(number)) {
        field_fail_expected(reader, field, node, "a whole number");
        reader->error->reason = REASON_NOT_WHOLE;
        return false;
    }
    *(int *)value = (int)number;
    return true;
}

static void write_integer(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_printf(writer->text, "%d", *(const int *)value);
}

static bool read_boolean(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    *(bool *)value = strcasecmp(node->text, "true") == 0;
    return (node->kind == NODE_SCALAR && (*(bool *)value || strcasecmp(node->text, "false") == 0)) ||
           field_fail_expected(reader, field, node, "true or false");
}

static void write_boolean(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_append(writer->text, *(const bool *)value ? "true" : "false");
}

static bool read_string(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    return expect_name(node, field->key, value, reader->error);
}

static void write_string(const FieldWriter *writer, const Field *field, const void *value)
{
    (void)field;
    text_append_quoted(writer->text, *(const char *const *)value);
}

static bool read_choice(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    return field_read_word(reader, field, node, field->choices, value);
}

static void write_choice(const FieldWriter *writer, const Field *field, const void *value)
{
    text_append(writer->text, field->choices[*(const int *)value]);
}

static Ratio ratio_reduced(int numerator, int denominator)
{
    int divisor = numerator;

    for (int rest = denominator; rest != 0;) {
        int next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return (Ratio){numerator / divisor, denominator / divisor};
}

static bool read_ratio(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    const double decimal_places = 1e6;
    const char *slash = strchr(node->text, '/');
    double numerator = 0;
    double denominator = decimal_places;

    if (slash == NULL) {
        if (!field_read_number(reader, field, node, &numerator))
            return false;
        numerator = maths_round(numerator * decimal_places);
    } else {
        const char *before = arena_adopt(reader->arena, string_printf("%.*s", (int)(slash - node->text), node->text));

        if (!string_to_number(before, &numerator) || !string_to_number(slash + 1, &denominator) ||
            numerator != floor(numerator) || denominator != floor(denominator) || denominator < 1 ||
            maths_max(numerator, denominator) > LIMIT_MAGNITUDE || numerator / denominator < field->min ||
            numerator / denominator > field->max)
            return field_fail_expected(reader, field, node, "a rate such as 30, 29.97 or 30000/1001");
    }
    *(Ratio *)value = ratio_reduced((int)numerator, (int)denominator);
    return true;
}

static void write_ratio(const FieldWriter *writer, const Field *field, const void *value)
{
    const Ratio *ratio = value;

    (void)field;
    text_printf(writer->text, "%d", ratio->numerator);
    if (ratio->denominator != 1)
        text_printf(writer->text, "/%d", ratio->denominator);
}

const FieldType TYPE_BOOLEAN = {"boolean",    "`true` or `false`", "{\"type\": \"boolean\"}",
                                sizeof(bool), read_boolean,        write_boolean};
const FieldType TYPE_INTEGER = {"integer",   "a whole number", "{\"type\": \"integer\"}",
                                sizeof(int), read_integer,     write_integer};
const FieldType TYPE_NUMBER = {"number",       "a number",  "{\"type\": \"number\"}",
                               sizeof(double), read_number, write_number};
const FieldType TYPE_STRING = {"name",      "any text",  "{\"type\": [\"string\", \"number\"]}", sizeof(const char *),
                               read_string, write_string};
const FieldType TYPE_CHOICE = {
    "choice", "one of the listed words", "{\"type\": \"string\"}", sizeof(int), read_choice, write_choice};
const FieldType TYPE_RATIO = {"ratio",
                              "`30`, `29.97` or `30000/1001`",
                              "{\"type\": [\"number\", \"string\"], \"pattern\": \"^[0-9]+/[0-9]+$\"}",
                              sizeof(Ratio),
                              read_ratio,
                              write_ratio};

/* Field types of several numbers. */

static const char *const DIRECTION_WORDS[] = {"outward", "around", "all", NULL};

void field_write_numbers(const FieldWriter *writer, const double *values, size_t count)
{
    text_append(writer->text, "[");
    for (size_t i = 0; i < count; i++) {
        text_append(writer->text, i > 0 ? ", " : "");
        text_append_number(writer->text, values[i]);
    }
    text_append(writer->text, "]");
}

/* Reads each item of a list into consecutive values. */
static bool read_items(const FieldReader *reader, const Field *field, const Node *list, const FieldType *type,
                       void *values)
{
    char *value = values;

    for (const Node *item = list->first; item != NULL; item = item->next, value += type->size)
        if (!type->read(reader, field, item, value))
            return false;
    return true;
}

static void write_items(const FieldWriter *writer, const Field *field, const FieldType *type, AnyList list)
{
    text_append(writer->text, "[");
    for (size_t i = 0; i < list.count; i++) {
        text_append(writer->text, i > 0 ? ", " : "");
        type->write(writer, field, (const char *)list.items + i * type->size);
    }
    text_append(writer->text, "]");
}

static bool read_vector(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    double axes[3] = {0};

    if (node->kind == NODE_SCALAR && (field->flags & FIELD_CUBE) != 0) {
        if (!field_read_number(reader, field, node, &axes[0]))
            return false;
        axes[1] = axes[2] = axes[0];
    } else if (node->kind != NODE_LIST || node->count < 2 || node->count > 3) {
        return field_fail_expected(reader, field, node,
                                   node->count > 3 ? "[x, y] or [x, y, z], with decimal points, not commas"
                                                   : "[x, y] or [x, y, z]");
    } else if (!read_items(reader, field, node, &TYPE_NUMBER, axes)) {
        return false;
    }

    Vec3 *vector = value;
    *vector = (Vec3){axes[0], axes[1], axes[2]};
    if ((field->flags & FIELD_NONZERO) != 0 && vec3_length(*vector) < 1e-30)
        return FAIL_AT(reader->error, node->place,
                       "'%s' is zero, so it points nowhere; write a direction such as [0, 1, 0]", field->key);
    return true;
}

static void write_vector(const FieldWriter *writer, const Field *field, const void *value)
{
    const Vec3 *vector = value;

    (void)field;
    field_write_numbers(writer, (double[]){vector->x, vector->y, vector->z}, vector->z != 0 ? 3 : 2);
}

static bool read_direction(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    Direction *direction = value;
    int kind = DIRECTION_VECTOR;

    direction->is_angle = node->kind == NODE_SCALAR && string_to_number(node->text, &direction->degrees);
    if (direction->is_angle) {
        direction->kind = DIRECTION_VECTOR;
        direction->vector = vec3_turn_round_z((Vec3){1, 0, 0}, maths_degrees(direction->degrees));
        return true;
    }

    bool ok =
        node->kind == NODE_SCALAR
            ? field_read_word(reader, field, node, DIRECTION_WORDS, &kind) ||
                  field_fail_expected(reader, field, node,
                                      "a vector such as [0, 1], an angle such as 90, or one of: outward, around, all")
            : read_vector(reader, field, node, &direction->vector);

    direction->kind = (DirectionKind)kind;
    return ok;
}

static void write_direction(const FieldWriter *writer, const Field *field, const void *value)
{
    const Direction *direction = value;

    if (direction->is_angle)
        text_append_number(writer->text, direction->degrees);
    else if (direction->kind == DIRECTION_VECTOR)
        write_vector(writer, field, &direction->vector);
    else
        text_append(writer->text, DIRECTION_WORDS[direction->kind]);
}

static bool read_extent(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    int sides[2] = {0};

    if (node->kind != NODE_LIST || node->count != 2)
        return field_fail_expected(reader, field, node, "two whole numbers, such as [512, 512]");
    bool ok = read_items(reader, field, node, &TYPE_INTEGER, sides);
    *(Extent *)value = (Extent){sides[0], sides[1]};
    return ok;
}

static void write_extent(const FieldWriter *writer, const Field *field, const void *value)
{
    const Extent *extent = value;

    (void)field;
    text_printf(writer->text, "[%d, %d]", extent->width, extent->height);
}

static bool read_points(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_LIST || node->count < 2)
        return field_fail_expected(reader, field, node, "two or more points, such as [[0, 0], [1, 1]]");

    Vec3 *points = arena_allocate(reader->arena, node->count, sizeof *points);
    *(PointList *)value = (PointList){points, node->count};
    return read_items(reader, field, node, &TYPE_VECTOR, points);
}

static void write_points(const FieldWriter *writer, const Field *field, const void *value)
{
    const PointList *points = value;

    write_items(writer, field, &TYPE_VECTOR, (AnyList){points->items, points->count});
}

static bool read_integers(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_LIST || node->count == 0)
        return field_fail_expected(reader, field, node, "a list of whole numbers, such as [0, 30, 59]");

    int *integers = arena_allocate(reader->arena, node->count, sizeof *integers);
    *(IntegerList *)value = (IntegerList){integers, node->count};
    return read_items(reader, field, node, &TYPE_INTEGER, integers);
}

static void write_integers(const FieldWriter *writer, const Field *field, const void *value)
{
    const IntegerList *integers = value;

    write_items(writer, field, &TYPE_INTEGER, (AnyList){integers->items, integers->count});
}

/* The option that set one end, if any did; otherwise the map. */
static Place range_place(const Node *map)
{
    for (const Node *end = map->first; end != NULL; end = end->next)
        if (end->is_override)
            return end->place;
    return map->place;
}

static bool read_min_max(const FieldReader *reader, const Field *field, const Node *map, Varied *varied)
{
    if (!field_read_number(reader, field, node_get(map, "min"), &varied->min) ||
        !field_read_number(reader, field, node_get(map, "max"), &varied->max))
        return false;
    return varied->min <= varied->max ||
           FAIL_AT(reader->error, range_place(map), "'%s' has its min, %g, above its max, %g; swap them", field->key,
                   varied->min, varied->max);
}

static bool read_mean_variance(const FieldReader *reader, const Field *field, const Node *map, Varied *varied)
{
    const Field half_width = {.key = "variance", .type = &TYPE_NUMBER, AT_LEAST(0)};
    const Node *variance = node_get(map, "variance");

    const Node *least = node_get(map, "min");
    const Node *most = node_get(map, "max");

    if ((least != NULL && !field_read_number(reader, field, least, &varied->floor)) ||
        (most != NULL && !field_read_number(reader, field, most, &varied->ceiling)) ||
        !(least != NULL || most != NULL ? field_read_any_number
                                        : field_read_number)(reader, field, node_get(map, "mean"), &varied->mean) ||
        (variance != NULL && !field_read_number(reader, &half_width, variance, &varied->variance)))
        return false;

    varied->min = varied->mean - varied->variance;
    varied->max = varied->mean + varied->variance;
    if (varied->floor >= varied->ceiling)
        return FAIL_AT(reader->error, map->place, "'%s' has its min at or above its max; widen them", field->key);
    if (varied->variance == 0)
        varied->min = varied->max = varied_at(varied, 0);
    if ((field->flags & FIELD_ABOVE) != 0 && varied_at(varied, 0) <= field->min)
        return FAIL_AT(reader->error, map->place, "'%s' could be as low as %g; lower its variance to keep it above %g",
                       field->key, varied->min, field->min);
    return true;
}

static bool read_varied(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    static const char *const keys[] = {"min", "max", "mean", "variance", NULL};
    Varied *varied = value;
    bool ranged = field->min != field->max;

    *varied = (Varied){.floor = ranged ? field->min : -HUGE_VAL, .ceiling = ranged ? field->max : HUGE_VAL};
    if (node->kind != NODE_MAP) {
        bool ok = field_read_number(reader, field, node, &varied->min);
        varied->max = varied->min;
        return ok;
    }

    if (!expect_keys(node, field->key, keys, reader->error))
        return false;

    bool has_min = node_get(node, "min") != NULL;
    bool has_max = node_get(node, "max") != NULL;
    if (has_min && has_max && node->count == 2)
        return read_min_max(reader, field, node, varied);
    if (node_get(node, "mean") != NULL)
        return read_mean_variance(reader, field, node, varied);
    return field_fail_expected(reader, field, node, TYPE_VARIED.help);
}

static void write_varied(const FieldWriter *writer, const Field *field, const void *value)
{
    const Varied *varied = value;
    bool by_mean = varied->variance != 0;
    bool ranged = field->min != field->max;

    if (varied_is_constant(varied)) {
        text_append_number(writer->text, varied->min);
        return;
    }
    text_append(writer->text, by_mean ? "{mean: " : "{min: ");
    text_append_number(writer->text, by_mean ? varied->mean : varied->min);
    text_append(writer->text, by_mean ? ", variance: " : ", max: ");
    text_append_number(writer->text, by_mean ? varied->variance : varied->max);
    if (by_mean && (varied->floor > (ranged ? field->min : -HUGE_VAL) || varied->mean < varied->floor)) {
        text_append(writer->text, ", min: ");
        text_append_number(writer->text, varied->floor);
    }
    if (by_mean && (varied->ceiling < (ranged ? field->max : HUGE_VAL) || varied->mean > varied->ceiling)) {
        text_append(writer->text, ", max: ");
        text_append_number(writer->text, varied->ceiling);
    }
    text_append(writer->text, "}");
}

static bool read_varied_vector(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    if (node->kind != NODE_LIST || node->count < 2 || node->count > 3)
        return field_fail_expected(reader, field, node, "[x, y] or [x, y, z], each a number or {min, max}");
    return read_items(reader, field, node, &TYPE_VARIED, ((VariedVector *)value)->axes);
}

static void write_varied_vector(const FieldWriter *writer, const Field *field, const void *value)
{
    const Varied *axes = ((const VariedVector *)value)->axes;

    write_items(writer, field, &TYPE_VARIED, (AnyList){axes, axes[2].min != 0 || axes[2].max != 0 ? 3 : 2});
}

#define ARRAY_SCHEMA(type, bounds) "{\"type\": \"array\", \"items\": {\"$ref\": \"#/$defs/" type "\"}, " bounds "}"
#define TWO_OR_THREE "\"minItems\": 2, \"maxItems\": 3"

const FieldType TYPE_VECTOR = {
    "vector",    "`[x, y, z]`, or `[x, y]` with z 0", ARRAY_SCHEMA("number", TWO_OR_THREE), sizeof(Vec3), read_vector,
    write_vector};
const FieldType TYPE_DIRECTION = {
    "direction",
    "a vector of any length, an angle in the xy plane (degrees from +x), `outward`, `around` or `all`",
    "{\"anyOf\": [{\"$ref\": \"#/$defs/vector\"}, {\"type\": \"number\"}, {\"enum\": [\"outward\", \"around\", "
    "\"all\"]}]}",
    sizeof(Direction),
    read_direction,
    write_direction};
const FieldType TYPE_EXTENT = {"extent",
                               "two whole numbers, `[across, down]`",
                               ARRAY_SCHEMA("integer", "\"minItems\": 2, \"maxItems\": 2"),
                               sizeof(Extent),
                               read_extent,
                               write_extent};

static bool read_life(const FieldReader *reader, const Field *field, const Node *node, void *value)
{
    Field varied = *field;

    varied.type = &TYPE_VARIED;
    return string_equal(node->text, "scene") ? field_read_initial(reader, &varied, value)
                                             : read_varied(reader, &varied, node, value);
}

const FieldType TYPE_LIFE = {"life",
                             "a varied number; or `scene`, which lasts to the last frame, or as long as a loop",
                             "{\"anyOf\": [{\"$ref\": \"#/$defs/varied\"}, {\"const\": \"scene\"}]}",
                             sizeof(Varied),
                             read_life,
                             write_varied};
const FieldType TYPE_POINTS = {"points",
                               "a list of two or more vectors",
                               ARRAY_SCHEMA("vector", "\"minItems\": 2"),
                               sizeof(PointList),
                               read_points,
                               write_points};
const FieldType TYPE_INTEGERS = {"integers",
                                 "a list of whole numbers",
                                 ARRAY_SCHEMA("integer", "\"minItems\": 1"),
                                 sizeof(IntegerList),
                                 read_integers,
                                 write_integers};
const FieldType TYPE_VARIED = {"varied",
                               "a number, `{min: 1, max: 2}` or `{mean: 1.5, variance: 0.5}`",
                               "{\"type\": [\"number\", \"object\"], \"propertyNames\": {\"enum\": [\"min\", \"max\", "
                               "\"mean\", \"variance\"]}, \"additionalProperties\": {\"$ref\": \"#/$defs/number\"}}",
                               sizeof(Varied),
                               read_varied,
                               write_varied};
const FieldType TYPE_VARIED_VECTOR = {"varied_vector",
                                      "a vector whose parts are each varied",
                                      ARRAY_SCHEMA("varied", TWO_OR_THREE),
                                      sizeof(VariedVector),
                                      read_varied_vector,
                                      write_varied_vector};
