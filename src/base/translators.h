/* The commands that `--translate` names, each for the files with one extension. They come only from the command line,
 * and hold for the whole process. */
#pragma once

#include "base/text.h"

#include <stdint.h>

/* Takes "EXTENSION=COMMAND". A later one for the same extension wins. */
bool translators_add(const char *assignment, Error *error);

/* The words of the command for this file; NULL if there is none, or if `path` is NULL. */
const StringList *translator_for(const char *path);

/* Changes with the commands; 0 if there are none. */
uint64_t translators_hash(void);
