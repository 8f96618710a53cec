#include "base/encoding.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

#define GUESS "WINDOWS-1252"

static bool starts_with_bytes(const Text *text, const char *bytes, size_t length)
{
    return text->length >= length && memcmp(text->data, bytes, length) == 0;
}

static bool is_utf8(const Text *text)
{
    for (size_t at = 0, length = 0; at < text->length; at += length) {
        length = string_character_length(text->data + at);
        if (length == 0)
            return false;
    }
    return true;
}

/* The name for iconv, or NULL for UTF-8. Without a mark, UTF-16 shows by the zero byte of its first character. */
static const char *detect_encoding(const Text *text)
{
    bool wide = text->length >= 2 && text->length % 2 == 0;

    if (starts_with_bytes(text, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with_bytes(text, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (starts_with_bytes(text, "\xff\xfe", 2) || (wide && text->data[0] != 0 && text->data[1] == 0))
        return "UTF-16LE";
    if (starts_with_bytes(text, "\xfe\xff", 2) || (wide && text->data[0] == 0 && text->data[1] != 0))
        return "UTF-16BE";
    return is_utf8(text) ? NULL : GUESS;
}

static bool convert_to_utf8(Text *text, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;

    size_t unread = text->length;
    size_t room = 3 * text->length;
    char *converted = memory_allocate(room + 1, 1);
    char *input = text->data;
    char *output = converted;
    bool ok = iconv(converter, &input, &unread, &output, &room) != (size_t)-1;

    text_clear(text);
    text_append_bytes(text, converted, (size_t)(output - converted));
    free(converted);
    iconv_close(converter);
    return ok;
}

bool encoding_normalize(Text *text, const char *name, Error *error)
{
    const char *encoding = detect_encoding(text);

    if ((encoding != NULL && !convert_to_utf8(text, encoding)) || strlen(text_string(text)) != text->length)
        return FAIL_INPUT(error, "%s: not a text file, or a damaged one; save it as UTF-8", name);

    size_t kept = 0;
    for (size_t at = starts_with_bytes(text, "\xef\xbb\xbf", 3) ? 3 : 0; at < text->length; at++) {
        if (text->data[at] != '\r')
            text->data[kept++] = text->data[at];
        else if (text->data[at + 1] != '\n')
            text->data[kept++] = '\n';
    }
    text->length = kept;
    text_append(text, "");
    return true;
}

void encoding_warn_of_guess(const Text *bytes, const char *name, StringList *warnings)
{
    const char *encoding = detect_encoding(bytes);
    bool in_comment = false;

    for (const char *at = text_string(bytes); encoding != NULL && string_equal(encoding, GUESS) && *at != '\0'; at++) {
        in_comment =
            (in_comment && *at != '\n') || (*at == '#' && (at == bytes->data || at[-1] == ' ' || at[-1] == '\n'));
        if (!in_comment && (unsigned char)*at >= 0x80) {
            string_list_warn(warnings, place_in_text(name, bytes->data, at),
                             "the file is not UTF-8, so it is read as Windows-1252; if it is in another code page, "
                             "save it as UTF-8");
            return;
        }
    }
}
