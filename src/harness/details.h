/* The finer facts within one appearance key, by which a cause can name a single uniform or buffer. */
#pragma once

#include "harness/manifest.h"

/* `value` is the key's value as the field tables write it. Each entry of a map in it gets a hash under "PATH.NAME",
 * down to `depth` maps deep. */
void details_add(Manifest *manifest, const char *path, const char *value, int depth);

/* Appends the details of the key that differ. There are none unless both manifests hold some for it. */
void details_list_changed(const Manifest *recorded, const Manifest *current, const char *key, StringList *changed);
