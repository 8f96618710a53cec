/* Text files as editors save them. */
#pragma once

#include "base/text.h"

/* Rewrites a file's bytes as UTF-8 with LF line ends and no byte-order mark. Reads UTF-8, UTF-16 and UTF-32; what is
 * not valid UTF-8 is taken as Windows-1252, in which any byte is some character, so a comment in any code page is
 * harmless. `name` is for messages. */
bool encoding_normalize(Text *text, const char *name, Error *error);

/* Refuses text that still holds the markers of a merge conflict. */
bool text_check_merged(const char *text, const char *name, Error *error);

/* Reads a file of at most `limit` bytes, and does both of the above. */
bool text_file_read(const char *path, size_t limit, Text *text, Error *error);

/* Appends a warning if the bytes are not UTF-8 in a place where that matters, outside `#` comments: Windows-1252 is
 * only a guess, and a name in another code page would come out as other letters. */
void encoding_warn_of_guess(const Text *bytes, const char *name, StringList *warnings);
