/* Growable byte strings, lists of strings, and numbers as text. Nothing here depends on the locale. */
#pragma once

#include "base/error.h"
#include "base/memory.h"

#include <stdarg.h>

/* Bytes, followed by a NUL once anything was appended. Zero is the empty text. */
typedef struct {
    char *data;
    size_t length;
    size_t capacity;
} Text;

void text_append_bytes(Text *text, const void *bytes, size_t length);
void text_append(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(Text *text, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));

/* As UTF-8. */
void text_append_character(Text *text, unsigned code);

/* The fewest digits that read back as `value`. */
void text_append_number(Text *text, double value);

/* A double-quoted string that is valid both as JSON and as YAML. Bytes that are not UTF-8 become U+FFFD. */
void text_append_quoted(Text *text, const char *string);

/* As XML or HTML text, or an attribute's value. What XML cannot hold becomes U+FFFD. */
void text_append_xml(Text *text, const char *string);

/* With a backslash before each of the special characters. */
void text_append_escaped(Text *text, const char *string, const char *special);

const char *text_string(const Text *text);
void text_clear(Text *text);

/* Hands the string to the caller and leaves the text empty. */
char *text_release(Text *text);
void text_free(Text *text);

char *string_copy(const char *string);
char *string_printf(const char *format, ...) PRINTF_LIKE(1);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2);

/* A copy of `length` bytes, without the white space at either end. */
char *string_trimmed(const char *string, size_t length);

/* The line and column of `at`, which points into `text`. */
Place place_in_text(const char *file, const char *text, const char *at);

bool string_equal(const char *a, const char *b);
bool string_starts_with(const char *string, const char *prefix);
bool string_contains(const char *string, const char *piece);

/* In lower case, accented letters too, as file systems that ignore case compare names. */
char *string_fold_case(const char *string);
bool string_equal_in_any_case(const char *a, const char *b);

/* Past the next line feed, or at the end. */
const char *string_next_line(const char *string);

/* Reads a finite decimal number that fills the whole string. */
bool string_to_number(const char *string, double *value);

/* The length of the UTF-8 character at `string`, or 0 if the bytes there are not one. */
size_t string_character_length(const char *string);

/* Its number in Unicode; or the byte itself, if it is not one. */
unsigned string_character_code(const char *string);

/* Finds the known word that a mistyped one most likely meant. Set `typed`, then offer each candidate. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing offered is close */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

/* Owns its strings. */
typedef ARRAY(char *) StringList;

/* Appends "file:line:column: warning: ...". */
void string_list_warn(StringList *warnings, Place place, const char *format, ...) PRINTF_LIKE(3);

bool string_list_contains(const StringList *list, const char *string);
void string_list_sort(StringList *list);
void string_list_free(StringList *list);
