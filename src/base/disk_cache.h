/* Results that are slow to make, kept between runs in the user's cache folder, as Mesa keeps its compiled shaders. Any
 * number of processes may share it. If it is missing, damaged or unwritable, the work is just done again. */
#pragma once

#include "base/text.h"

#include <stdint.h>

/* `name` is that of the cache's own folder. Returns whether the key was there. `value` must be empty. */
bool disk_cache_get(const char *name, uint64_t key, Text *value);

/* Past 256 MB, the entries that have gone unused for longest make room. */
void disk_cache_put(const char *name, uint64_t key, const Text *value);
