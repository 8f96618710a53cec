/* A stamp at the end of an output says what it was made from, and proves that it is whole and unedited. It is a chunk
 * that readers pass over, holding "inputs=HASH content=HASH". `--skip-existing` goes by it. */
#pragma once

#include "base/text.h"

#include <stdint.h>

/* Both take a complete PNG, OpenEXR, GIF, WebP, MP4, QuickTime or WebM file, and leave any other kind as it is. */
void stamp_bytes(Text *file, uint64_t inputs);
bool stamp_file(const char *path, uint64_t inputs, Error *error);

/* False unless the file has a stamp, and is just as it was when it got it. */
bool stamp_read(const char *path, uint64_t *inputs);

static inline bool stamp_matches(const char *path, uint64_t inputs)
{
    uint64_t stamped = 0;

    return stamp_read(path, &stamped) && stamped == inputs;
}
