/* Telling what has changed from the manifest that was recorded to the one of this run. */
#pragma once

#include "harness/manifest.h"
#include "harness/verdict.h"

bool causes_same_driver(const Manifest *recorded, const Manifest *current);

/* Returns a bit for each Cause, and appends a line for each change. The driver and emberbake itself are named only if
 * nothing of the user's has changed. */
unsigned causes_find(const Manifest *recorded, const Manifest *current, StringList *lines);

/* The same, once the pictures are known to differ. It also names changes that are most often harmless, and says what
 * an older manifest cannot tell; that has a line but no bit. */
unsigned causes_of_failure(const Manifest *recorded, const Manifest *current, StringList *lines);
