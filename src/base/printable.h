/* Text that is safe to show on a terminal or in a CI log, whatever bytes the names in it have. */
#pragma once

#include "base/text.h"

/* A line break that a message is meant to have. A plain one may be part of a name, and is printed as an escape. The
 * mark before it is U+2060, which takes no room where a message is shown as it is. */
#define MESSAGE_LINE_BREAK "\xe2\x81\xa0\n"

/* Appends the message's lines, without their breaks. */
void message_split_lines(const char *message, StringList *lines);

/* The length of its first line. */
int message_first_line(const char *message);

/* Whether the character at `string` may move the cursor, start an escape sequence or reorder what follows it. */
bool character_is_control(const char *string);

/* With each control character as an escape, such as \n or \x1b. */
void text_append_printable(Text *text, const char *string);

/* The same for a whole message. Each of its lines is ended, and kept from reading as a command to GitHub Actions. */
void text_append_message(Text *text, const char *message);
