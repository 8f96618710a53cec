/* Field types of a single value. */
#include "scene/fields/field.h"

#include <string.h>
#include <strings.h>

bool field_fail_expected(const FieldReader *reader, const Field *field, const Node *node, const char *expected)
{
    Error *error = reader->error;

    if (strstr(node->text, " //") != NULL || strstr(node->text, " /*") != NULL)
        (void)FAIL_AT(error, node->place, "'%s' cannot be '%.80s': " SLASH_COMMENT_MESSAGE, field->key, node->text);
    else if (node->kind == NODE_SCALAR)
        (void)FAIL_AT(error, node->place, "'%s' cannot be '%.80s'; write %s", field->key, node->text, expected);
    else if (node->kind == NODE_LIST)
        (void)FAIL_AT(error, node->place, "'%s' cannot be a list of %zu; write %s", field->key, node->count, expected);
    else
        (void)FAIL_AT(error, node->place, "'%s' cannot be %s; write %s", field->key,
                      node->kind == NODE_MAP ? "this map" : "empty (an unquoted # starts a comment)", expected);
    return error_blame(error, field->key);
}

void field_describe_range(const Field *field, Text *text)
{
    bool above = (field->flags & FIELD_ABOVE) != 0;

    if (field->max == LIMIT_MAGNITUDE)
        text_printf(text, above ? "above %.10g" : "%.10g or more", field->min);
    else if (field->min != field->max)
        text_printf(text, above ? "above %.10g, up to %.10g" : "%.10g to %.10g", field->min, field->max);
}

static bool is_not_finite(const char *text)
{
    text += strspn(text, "+-.");
    return strcasecmp(text, "nan") == 0 || strcasecmp(text, "inf") == 0 || strcasecmp(text, "infinity") == 0;
}

static bool read_finite(const FieldReader *reader, const Field *field, const Node *node, double *value)
{
    const char *text = node->text;

    if (node->kind == NODE_SCALAR && string_to_number(text, value))
        return true;
    if (is_not_finite(text))
        return field_fail_expected(reader, field, node, "a finite number: NaN and infinity have no meaning here");
    if (strchr(text, ',') != NULL && text[strspn(text, "0123456789,.+-")] == '\0')
        return field_fail_expected(reader, field, node, "a number with a decimal point and no comma, such as 0.5");
    return field_fail_expected(reader, field, node, field->type == &TYPE_VARIED ? field->type->help : "a number");
}

bool field_read_any_number(const FieldReader *reader, const Field *field, const Node *node, double *value)
{
    return field_read_number(reader, &(Field){.key = field->key, .type = field->type}, node, value);
}

bool field_read_number(const FieldReader *reader, const Field *field, const Node *node, double *value)
{
    if (!read_finite(reader, field, node, value))
        return false;

    bool too_low = *value < field->min || (*value == field->min && (field->flags & FIELD_ABOVE) != 0);
    bool outside = field->min != field->max && (too_low || *value > field->max);
    if (fabs(*value) > maths_max(field->max, LIMIT_MAGNITUDE) &&
        (field->min == field->max || field->max == LIMIT_MAGNITUDE))
        return FAIL_AT(reader->error, node->place, "'%s' is %s, past the limit of %d; use a smaller number", field->key,
                       node->text, LIMIT_MAGNITUDE) ||
               error_blame(reader->error, field->key);
    if (!outside)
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
    *(const char **)value = node->text;
    return (node->kind == NODE_SCALAR && node->text[0] != '\0') || field_fail_expected(reader, field, node, "a name");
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
