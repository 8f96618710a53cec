/* What kind of file some text is, by its structure. No word in a name, a path or a comment decides it. */
#pragma once

#include "base/text.h"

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
