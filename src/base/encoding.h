/* Text files as editors save them. */
#pragma once

#include "base/text.h"

/* Rewrites a file's bytes as UTF-8 with LF line ends and no byte-order mark. Reads UTF-8, UTF-16 and UTF-32; what is
 * not valid UTF-8 is taken as Windows-1252. `name` is for messages. */
bool encoding_normalize(Text *text, const char *name, Error *error);
