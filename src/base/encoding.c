#include "base/encoding.h"

#include "base/file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#define GUESS "WINDOWS-1252"

static bool starts_with_bytes(const Text *text, const char *bytes, size_t length)
{
    return text->length >= length && memcmp(text->data, bytes, length) == 0;
}

static bool starts_comment(const Text *text, size_t at)
{
    return text->data[at] == '#' &&
           (at == 0 || strchr(" \t\r\n\xbf", text->data[at - 1]) != NULL); /* BF ends a byte-order mark */
}

/* The length of the `#` comment at `at`, or else of the character there; 0 if that is not UTF-8. */
static size_t piece_length(const Text *text, size_t at, bool skips_comments)
{
    return skips_comments && starts_comment(text, at) ? strcspn(text->data + at, "\r\n")
                                                      : string_character_length(text->data + at);
}

/* Where the first byte that is not UTF-8 is; the text's length if there is none. */
static size_t find_invalid(const Text *text, bool skips_comments)
{
    size_t at = 0;

    for (size_t length = 0; at < text->length && (length = piece_length(text, at, skips_comments)) > 0;)
        at += length;
    return at;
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
    return find_invalid(text, false) == text->length ? NULL : GUESS;
}

/* Appends the bytes as UTF-8. In the guess, the five that Windows-1252 leaves undefined become U+FFFD. */
static bool append_converted(Text *text, char *bytes, size_t unread, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    bool ok = (intptr_t)converter != -1;

    while (ok && unread > 0) {
        char converted[4096];
        char *output = converted;
        size_t room = sizeof converted;
        bool stuck = iconv(converter, &bytes, &unread, &output, &room) == (size_t)-1 && errno != E2BIG;

        text_append_bytes(text, converted, sizeof converted - room);
        ok = !stuck || string_equal(encoding, GUESS);
        if (stuck && ok) {
            text_append_character(text, 0xfffd);
            bytes++;
            unread--;
        }
    }
    if ((intptr_t)converter != -1)
        iconv_close(converter);
    return ok;
}

/* In Shift-JIS, GBK and Big5, a character's second byte may be that of a backslash. At the end of a GLSL comment it
 * would join the next line to the comment, so it is made a byte that joins nothing. */
static void defuse_backslashes(Text *text)
{
    for (size_t at = 1; at < text->length; at++)
        if (text->data[at] == '\\' && (unsigned char)text->data[at - 1] >= 0x80 &&
            strchr("\r\n", text->data[at + 1]) != NULL)
            text->data[at] = '?';
}

static bool convert_to_utf8(Text *text, const char *encoding)
{
    bool is_guess = string_equal(encoding, GUESS);
    Text converted = {0};
    bool ok = true;

    if (is_guess)
        defuse_backslashes(text);
    if (!is_guess || find_invalid(text, true) < text->length) {
        ok = append_converted(&converted, text->data, text->length, encoding);
    } else { /* a UTF-8 file with comments pasted in from elsewhere */
        for (size_t at = 0, length = 0; ok && at < text->length; at += length) {
            length = piece_length(text, at, true);
            if (starts_comment(text, at))
                ok = append_converted(&converted, text->data + at, length, encoding);
            else
                text_append_bytes(&converted, text->data + at, length);
        }
    }
    text_free(text);
    *text = converted;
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

bool text_check_merged(const char *text, const char *name, Error *error)
{
    for (const char *line = text; *line != '\0'; line = string_next_line(line))
        if ((string_starts_with(line, "<<<<<<<") || string_starts_with(line, ">>>>>>>")) &&
            strchr(" \n", line[7]) != NULL)
            return FAIL_AT(
                error, place_in_text(name, text, line),
                "a merge conflict's marker; keep one side, and remove the lines with <<<<<<<, ======= and >>>>>>>");
    return true;
}

bool text_file_read(const char *path, size_t limit, Text *text, Error *error)
{
    return file_read(path, limit, text, error) && encoding_normalize(text, path, error) &&
           text_check_merged(text->data, path, error);
}

void encoding_warn_of_guess(const Text *bytes, const char *name, StringList *warnings)
{
    const char *encoding = detect_encoding(bytes);
    size_t invalid = encoding != NULL && string_equal(encoding, GUESS) ? find_invalid(bytes, true) : bytes->length;

    if (invalid < bytes->length)
        string_list_warn(warnings, place_in_text(name, bytes->data, bytes->data + invalid),
                         "the file is not UTF-8, so it is read as Windows-1252; if it is in another code page, "
                         "save it as UTF-8");
}
