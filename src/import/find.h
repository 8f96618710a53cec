/* Finding the scenes and effects among a project's files. */
#pragma once

#include "base/text.h"

/* Whether a search would take the file for a scene or an effect. */
bool file_is_scene(const char *path);

/* Appends a file as it is, or every scene under a folder. A folder with none is an error. */
bool scenes_find(const char *path, StringList *found, Error *error);
