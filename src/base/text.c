#include "base/text.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <wctype.h>

static char *text_extend(Text *text, size_t length)
{
    text->data = memory_reserve(text->data, &text->capacity, text->length + length + 1, 1);
    text->length += length;
    text->data[text->length] = '\0';
    return text->data + text->length - length;
}

void text_append_bytes(Text *text, const void *bytes, size_t length)
{
    char *end = text_extend(text, length);

    if (length > 0)
        memcpy(end, bytes, length);
}

void text_append(Text *text, const char *string)
{
    text_append_bytes(text, string, strlen(string));
}

void text_vprintf(Text *text, const char *format, va_list arguments)
{
    char small[256];
    va_list again;

    va_copy(again, arguments);
    int written = vsnprintf(small, sizeof small, format, arguments);
    size_t length = written > 0 ? (size_t)written : 0;
    if (length < sizeof small)
        text_append_bytes(text, small, length);
    else
        vsnprintf(text_extend(text, length), length + 1, format, again);
    va_end(again);
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_append_number(Text *text, double value)
{
    char digits[32];

    /* Below 15 digits %g drops trailing zeros by itself. */
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value == 0 ? 0 : value);
        if (strtod(digits, NULL) == value)
            break;
    }
    text_append(text, digits);
}

size_t string_character_length(const char *string)
{
    const unsigned char *bytes = (const unsigned char *)string;
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};

    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return 0;

    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    unsigned code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

/* Delete, and the control characters after it. */
static bool is_upper_control(const char *string)
{
    unsigned code = string_character_code(string);

    return string_character_length(string) > 0 && code >= 0x7f && code < 0xa0;
}

void text_append_quoted(Text *text, const char *string)
{
    text_append(text, "\"");
    while (*string != '\0') {
        size_t length = string_character_length(string);

        if (length == 0)
            text_append(text, "\\ufffd");
        else if (*string == '"' || *string == '\\')
            text_printf(text, "\\%c", *string);
        else if (*string == '\n')
            text_append(text, "\\n");
        else if ((unsigned char)*string < ' ' || is_upper_control(string))
            text_printf(text, "\\u%04x", string_character_code(string));
        else
            text_append_bytes(text, string, length);
        string += length > 0 ? length : 1;
    }
    text_append(text, "\"");
}

void text_append_xml(Text *text, const char *string)
{
    while (*string != '\0') {
        size_t length = string_character_length(string);
        bool forbidden =
            length == 0 || string_starts_with(string, "\xef\xbf\xbe") || string_starts_with(string, "\xef\xbf\xbf");

        if (strchr("<>&\"'\t\n\r", *string) != NULL || is_upper_control(string))
            text_printf(text, "&#%u;", string_character_code(string));
        else if (forbidden || (unsigned char)*string < ' ')
            text_append(text, "&#xfffd;");
        else
            text_append_bytes(text, string, length);
        string += length > 0 ? length : 1;
    }
}

void text_append_escaped(Text *text, const char *string, const char *special)
{
    for (; *string != '\0'; string++)
        text_printf(text, strchr(special, *string) != NULL ? "\\%c" : "%c", *string);
}

const char *text_string(const Text *text)
{
    return text->data != NULL ? text->data : "";
}

void text_clear(Text *text)
{
    text->length = 0;
    text_extend(text, 0);
}

char *text_release(Text *text)
{
    text_extend(text, 0);
    char *string = text->data;
    *text = (Text){0};
    return string;
}

void text_free(Text *text)
{
    free(text->data);
    *text = (Text){0};
}

char *string_copy(const char *string)
{
    return string_printf("%s", string);
}

char *string_printf(const char *format, ...)
{
    Text text = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text_release(&text);
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    Text text = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return arena_adopt(arena, text_release(&text));
}

char *string_trimmed(const char *string, size_t length)
{
    for (; length > 0 && isspace((unsigned char)*string); length--)
        string++;
    while (length > 0 && isspace((unsigned char)string[length - 1]))
        length--;
    return string_printf("%.*s", (int)length, string);
}

Place place_in_text(const char *file, const char *text, const char *at)
{
    Place place = {file, 1, 1};

    for (; text < at && *text != '\0'; text++)
        place = *text == '\n' ? (Place){file, place.line + 1, 1} : (Place){file, place.line, place.column + 1};
    return place;
}

bool string_equal(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

bool string_contains(const char *string, const char *piece)
{
    return strstr(string, piece) != NULL;
}

bool string_starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

unsigned string_character_code(const char *string)
{
    size_t length = string_character_length(string);
    unsigned code = (unsigned char)string[0] & (length > 1 ? 0x7fU >> length : 0xffU);

    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)string[i] & 0x3fU);
    return code;
}

void text_append_character(Text *text, unsigned code)
{
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    text_append_bytes(text, &(char){(char)(more > 0 ? 0xff80U >> more | code >> 6 * more : code)}, 1);
    while (more-- > 0)
        text_append_bytes(text, &(char){(char)(0x80 | (code >> 6 * more & 0x3f))}, 1);
}

char *string_fold_case(const char *string)
{
    locale_t unicode = (locale_t)0; /* loaded on first need */
    Text folded = {0};

    for (size_t length = 0; *string != '\0'; string += length > 0 ? length : 1) {
        length = string_character_length(string);
        if (length > 1 && unicode == (locale_t)0)
            unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
        if (length > 1 && unicode != (locale_t)0) {
            text_append_character(&folded, towlower_l(string_character_code(string), unicode));
        } else {
            text_append_bytes(&folded, string, length > 0 ? length : 1);
            folded.data[folded.length - 1] = (char)tolower((unsigned char)folded.data[folded.length - 1]);
        }
    }
    if (unicode != (locale_t)0)
        freelocale(unicode);
    return text_release(&folded);
}

bool string_equal_in_any_case(const char *a, const char *b)
{
    char *folded[] = {string_fold_case(a), string_fold_case(b)};
    bool same = string_equal(folded[0], folded[1]);

    free(folded[0]);
    free(folded[1]);
    return same;
}

const char *string_next_line(const char *string)
{
    string += strcspn(string, "\n");
    return string + (*string == '\n');
}

bool string_to_number(const char *string, double *value)
{
    char *end = NULL;

    if (string[strspn(string, "0123456789+-.eE")] != '\0')
        return false;
    *value = strtod(string, &end);
    return end != string && *end == '\0' && isfinite(*value);
}

enum { LONGEST_WORD = 47 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};

    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    size_t typed_length = smaller(strlen(suggestion->typed), LONGEST_WORD);
    size_t length = smaller(strlen(candidate), LONGEST_WORD);
    size_t distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    bool part = smaller(typed_length, length) >= 3 &&
                (strstr(suggestion->typed, candidate) != NULL || strstr(candidate, suggestion->typed) != NULL);

    if (part)
        distance = smaller(distance, 2);
    if ((part || distance <= 1 + typed_length / 4) && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void string_list_warn(StringList *warnings, Place place, const char *format, ...)
{
    Text message = {0};
    Error note;
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    (void)FAIL_AT(&note, place, "warning: %s", text_string(&message));
    ARRAY_PUSH(warnings, string_copy(note.message));
    text_free(&message);
}

bool string_list_contains(const StringList *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++)
        if (string_equal(list->items[i], string))
            return true;
    return false;
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void string_list_sort(StringList *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare_strings);
}

void string_list_free(StringList *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (StringList){0};
}
