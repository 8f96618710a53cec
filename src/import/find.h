/* Finding the scenes and effects among a project's files. */
#pragma once

#include "base/text.h"

/* Whether a search would take the file for a scene or an effect. */
bool file_is_scene(const char *path);

/* Whether it has an extension that shaders or their containers have, or that `--translate` has a command for. */
bool path_is_shader(const char *path);

/* The same, unless its content is a scene or an effect: those may have any name. A shader in a language that
 * needs `--translate` counts without it, so that it is refused in those words. */
bool file_is_shader(const char *path);

/* Whether it is a document with the key `suite`, which lists shaders to test. */
bool file_is_suite(const char *path);

/* Appends a file as it is, or every scene under a folder, and with `with_suites` every suite. A folder with none is an
 * error. */
bool scenes_find(const char *path, bool with_suites, StringList *found, Error *error);
