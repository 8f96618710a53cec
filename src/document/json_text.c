#include "document/json_text.h"

#include <string.h>

#define JSON_SPACE " \t\r\n"

enum { ESCAPE_LENGTH = 6, REPLACEMENT_CHARACTER = 0xfffd };

bool yaml_forbids_character(unsigned code)
{
    return (code < ' ' && strchr("\t\n\r", (int)code) == NULL) || (code >= 0x7f && code < 0xa0 && code != 0x85) ||
           code == 0xfffe || code == 0xffff;
}

/* The number in a \uXXXX escape; -1 if there is none here. */
static long escaped_code(const char *at)
{
    char digits[5] = "";

    if (!string_starts_with(at, "\\u") || strspn(at + 2, "0123456789abcdefABCDEF") < 4)
        return -1;
    memcpy(digits, at + 2, 4);
    return strtol(digits, NULL, 16);
}

/* JSON writes a character past U+FFFF as two escapes, which YAML does not allow. Returns how much was read. */
static size_t copy_escape(const char *at, Text *yaml)
{
    long high = escaped_code(at);
    long low = high >= 0xd800 && high < 0xdc00 ? escaped_code(at + ESCAPE_LENGTH) : -1;

    if (low >= 0xdc00 && low < 0xe000) {
        text_printf(yaml, "\\U%08lx", 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
        return 2 * (size_t)ESCAPE_LENGTH;
    }
    if (high == 0 || (high >= 0xd800 && high < 0xe000)) {
        text_printf(yaml, "\\u%04x", REPLACEMENT_CHARACTER);
        return ESCAPE_LENGTH;
    }
    text_append_bytes(yaml, at, 1 + (at[1] != '\0'));
    return 1 + (at[1] != '\0');
}

/* Returns what follows the string, or NULL if it does not end on its line. */
static const char *copy_string(const char *at, Text *yaml)
{
    text_append(yaml, "\"");
    for (at++; *at != '"';) {
        unsigned code = string_character_code(at);
        size_t length = string_character_length(at);
        bool breaks_a_line = code == 0x85 || code == 0x2028 || code == 0x2029;

        if (code == '\0' || code == '\n' || length == 0)
            return NULL;
        if (code == '\\')
            length = copy_escape(at, yaml);
        else if (breaks_a_line || yaml_forbids_character(code))
            text_printf(yaml, "\\u%04x", code);
        else
            text_append_bytes(yaml, at, length);
        at += length;
    }
    text_append(yaml, "\"");
    return at + 1;
}

/* libyaml takes no tab outside the outermost brackets. */
static const char *copy_space(const char *at, Text *yaml)
{
    for (; *at != '\0' && strchr(JSON_SPACE, *at) != NULL; at++)
        text_append_bytes(yaml, *at == '\t' ? " " : at, 1);
    return at;
}

/* libyaml finds a key by itself only if it is short, and on one line with its colon. Any other gets a "? " before it.
 */
static const char *copy_key_or_value(const char *at, Text *yaml)
{
    const size_t longest_plain_key = 1000;
    Text string = {0};
    const char *after = copy_string(at, &string);
    size_t gap = after != NULL ? strspn(after, JSON_SPACE) : 0;

    if (after != NULL && after[gap] == ':' &&
        (string.length + gap > longest_plain_key || memchr(after, '\n', gap) != NULL))
        text_append(yaml, "? ");
    text_append_bytes(yaml, string.data, string.length);
    text_free(&string);
    return after;
}

/* The length of a number, a word or a mark of JSON's; 0 if there is none here. */
static size_t token_length(const char *at)
{
    static const char *const words[] = {"true", "false", "null"};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (string_starts_with(at, words[i]))
            return strlen(words[i]);
    return strchr("-0123456789", *at) != NULL ? strspn(at, "+-.0123456789eE") : strchr("{}[],:", *at) != NULL;
}

/* What follows a comment; NULL if none starts here. */
static const char *skip_comment(const char *at)
{
    if (string_starts_with(at, "//"))
        return string_next_line(at);
    return string_starts_with(at, "/*") && strstr(at + 2, "*/") != NULL ? strstr(at + 2, "*/") + 2 : NULL;
}

JsonVerdict json_rewrite_as_yaml(const char *text, Text *yaml, const char **comment)
{
    const char *at = copy_space(text, yaml);
    bool has_opened = false;
    long depth = 0;

    *comment = NULL;
    for (; at != NULL && *at != '\0'; at = at != NULL ? copy_space(at, yaml) : NULL) {
        size_t length = token_length(at);

        if (skip_comment(at) != NULL) {
            *comment = *comment != NULL ? *comment : at;
            at = skip_comment(at);
        } else if (!has_opened && *at != '{') {
            at = NULL;
        } else if (*at == '"') {
            at = copy_key_or_value(at, yaml);
        } else {
            has_opened = true;
            depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
            text_append_bytes(yaml, at, length);
            at = length > 0 ? at + length : NULL;
        }
    }
    if (at == NULL || !has_opened || depth != 0)
        return JSON_NOT;
    return *comment != NULL ? JSON_HAS_COMMENT : JSON_REWRITTEN;
}
