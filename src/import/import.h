/* Other tools' effect files, turned into ordinary scenes. */
#pragma once

#include "base/text.h"
#include "import/effect.h"

/* What kind of file some text is, by its structure. No word in a name, a path or a comment decides it. */

/* These look only at how the file starts. */
bool probe_binary_plist(const Text *bytes);
bool probe_plist(const Text *text);
bool probe_pex(const Text *text);
bool probe_libgdx(const Text *text);

/* These look at the keys of the top level. */
bool probe_json_effect(const Text *text);
bool probe_scene(const Text *text);

/* Whether any part of an effect is left in a file that may be damaged. */
bool probe_designer_keys(const Text *text);
bool probe_libgdx_headers(const Text *text);

/* Whether the bytes are such a file: by their content or, if that is damaged, by the path's extension. */
bool import_recognizes(const char *path, const Text *bytes);

/* For picking files out of a folder, whatever their names. A damaged effect counts, so that it is reported; another
 * kind of plist, or a Pascal program named .p, does not. */
bool import_is_effect(const char *path);

/* Free the import even if this fails. */
bool import_effect(Import *import, const char *path, const Text *bytes, const ImportOptions *options, Error *error);
void import_free(Import *import);
