/* Other tools' effect files, turned into ordinary scenes. A new format is a folder with its reader, which is declared
 * in reading.h, and a row of IMPORTERS in import.c. */
#pragma once

#include "import/effect.h"

/* Whether the bytes are an effect file: by their content or, if that is damaged, by the path's extension. */
bool import_recognizes(const char *path, const Text *bytes);

/* For picking files out of a folder, whatever their names. A damaged effect counts, so that it is reported; another
 * kind of plist, or a Pascal program named .p, does not. */
bool import_is_effect(const char *path);

/* Free the import even if this fails. */
bool import_effect(Import *import, const char *path, const Text *bytes, const ImportOptions *options, Error *error);
void import_free(Import *import);

/* Whether a file is of this format, going only by how it starts. */
bool probe_binary_plist(const Text *bytes);
bool probe_libgdx(const Text *text);
