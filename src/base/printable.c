#include "base/printable.h"

#include <string.h>

void message_split_lines(const char *message, StringList *lines)
{
    for (const char *end = strstr(message, MESSAGE_LINE_BREAK); end != NULL;
         end = strstr(message, MESSAGE_LINE_BREAK)) {
        ARRAY_PUSH(lines, string_printf("%.*s", (int)(end - message), message));
        message = end + strlen(MESSAGE_LINE_BREAK);
    }
    ARRAY_PUSH(lines, string_copy(message));
}

int message_first_line(const char *message)
{
    const char *end = strstr(message, MESSAGE_LINE_BREAK);

    return (int)(end != NULL ? (size_t)(end - message) : strlen(message));
}

/* A byte that is not UTF-8 counts as the character of its number, as on a terminal that is set to Latin-1. */
bool character_is_control(const char *string)
{
    unsigned code = string_character_code(string);
    bool breaks_or_reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);

    return code < ' ' || (code >= 0x7f && code < 0xa0) || breaks_or_reorders;
}

void text_append_printable(Text *text, const char *string)
{
    for (size_t length = 0; *string != '\0'; string += length) {
        length = string_character_length(string);
        length += length == 0;
        if (!character_is_control(string))
            text_append_bytes(text, string, length);
        else if (strchr("\t\n\r", *string) != NULL)
            text_append(text, *string == '\t' ? "\\t" : *string == '\n' ? "\\n" : "\\r");
        else
            text_printf(text, length > 1 ? "\\u%04x" : "\\x%02x", string_character_code(string));
    }
}

/* Of any kind, since GitHub's runner trims them all. */
static const char *skip_spaces(const char *string)
{
    for (;; string += string_character_length(string)) {
        unsigned code = string_character_length(string) > 0 ? string_character_code(string) : 0;

        if (code != ' ' && code != 0xa0 && code != 0x1680 && (code < 0x2000 || code > 0x200a) && code != 0x202f &&
            code != 0x205f && code != 0x3000)
            return string;
    }
}

/* A command is "::" at the start of a line, or "##[" anywhere in it. */
static void append_line(Text *text, const char *line)
{
    Text plain = {0};

    text_append_printable(&plain, line);
    const char *start = skip_spaces(text_string(&plain));
    for (const char *at = text_string(&plain); *at != '\0'; at++) {
        bool is_command = string_starts_with(at, "##[") || (at == start && string_starts_with(at, "::"));

        text_printf(text, is_command ? "\\x%02x" : "%c", *at);
    }
    text_append(text, "\n");
    text_free(&plain);
}

void text_append_message(Text *text, const char *message)
{
    StringList lines = {0};

    message_split_lines(message, &lines);
    for (size_t i = 0; i < lines.count; i++)
        append_line(text, lines.items[i]);
    string_list_free(&lines);
}
