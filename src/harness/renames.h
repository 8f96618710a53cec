/* Telling an emitter that was renamed from one that is gone and another that is new. */
#pragma once

#include "harness/manifest.h"

/* Fills the empty `renamed` with the recorded facts, as they would be under today's names. Appends a line for each
 * emitter that was renamed. */
void renames_apply(const Manifest *recorded, const Manifest *current, Manifest *renamed, StringList *lines);
