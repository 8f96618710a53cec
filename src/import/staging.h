/* The size and the length of a scene that is written for a shader. */
#pragma once

#include "base/text.h"

typedef enum {
    STAGING_PRINTED, /* a few frames to approve */
    STAGING_PROBED,  /* small and not square, for a suite. Goldens show it, so it must not change */
    STAGING_TUNED,   /* the same, but square as the test card is, which the search for values goes by */
    STAGING_SHOWN,   /* large and smooth, to be watched */
} Staging;

typedef enum {
    FRAME_SQUARE,
    FRAME_WIDE,
    FRAME_SCREEN, /* of an emulator: a whole multiple of the card "testscreen", at 60 frames a second */
} FrameShape;

/* Appends the scene's first lines. `title` names the kind of shader. */
void staging_write(Text *text, Staging staging, FrameShape shape, const char *title);
