/* Finding a file by a path that was written on Windows or macOS. */
#pragma once

#include "base/text.h"

/* The file that `written` leads to from `folder`, taking backslashes for slashes and ignoring letter case where the
 * name as written is not there. Of a path with a drive letter, the longest tail that leads to a file counts. NULL if
 * there is no such file; or, with an error, if two match. `error->kind` is ERROR_NONE otherwise. */
char *file_search(const char *folder, const char *written, Error *error);
