/* Finding the scenes and effects among a project's files. */
#pragma once

#include "base/text.h"

/* Appends a file as it is, or every scene under a folder. A folder with none is an error. */
bool scenes_find(const char *path, StringList *found, Error *error);
