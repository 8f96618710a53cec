/* Knowing the outputs that releases wrote without a mark, so that the script which made them can replace them. Each
 * test asks for all that a release is known to have written, since any slack may cost a user's file. */
#pragma once

#include "base/file.h"

/* Whether every line of a .tres, .atlas, .xml or .css file is one that versions up to 1.1.0 wrote for a sheet. */
bool unmarked_is_metadata(const char *path);

/* A video or animated image of version 1.0.0, or one of any version that was cut short and so has lost its stamp. */
bool unmarked_is_video(MappedFile file);
