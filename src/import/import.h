/* Other tools' effect files, turned into ordinary scenes. */
#pragma once

#include "import/effect.h"

/* Whether the bytes are such a file: by their content or, if that is damaged, by the path's extension. */
bool import_recognizes(const char *path, const Text *bytes);

/* The same by content alone, and only for a plist that holds an effect: for picking files out of a folder. */
bool import_is_effect(const Text *bytes);

/* Free the import even if this fails. */
bool import_effect(Import *import, const char *path, const Text *bytes, const ImportOptions *options, Error *error);
void import_free(Import *import);
