/* A contact strip: some frames of an effect side by side, on a backdrop. */
#pragma once

#include "export/sink.h"

/* Squares of two colours by turns. A plain backdrop has the same one twice. */
typedef struct {
    Color colors[2];
} Backdrop;

typedef ARRAY(Backdrop) Backdrops;

/* Appends those of a list such as "dark,light,#336699". */
bool backdrops_parse(const char *list, Backdrops *backdrops, Error *error);

/* At most `wanted` of the `count` frames from `first`, evenly spaced. The last is among them, unless it leads back to
 * the first in a loop. Free the items. */
FrameList strip_pick_frames(int first, int count, int wanted, bool loops);

typedef struct {
    Extent cell; /* after zooming */
    int columns;
    size_t runs; /* each has a row for every backdrop */
    const Backdrops *backdrops;
    AlphaMode alpha; /* of the frames that arrive */
    int zoom;
} StripLayout;

/* Refuses a strip that is too large for an image. */
bool strip_check_size(const StripLayout *layout, const char *path, Error *error);

typedef struct {
    Sink sink;
    StripLayout layout;
    Image image; /* the caller frees it */
    int run, column;
} Strip;

Strip strip_make(const StripLayout *layout);

/* The sink for the frames of the next run. */
Sink *strip_begin_run(Strip *strip);
