/* Where finished frames go. Each kind of output embeds a Sink as its first member. */
#pragma once

#include "base/error.h"
#include "image/image.h"

typedef struct Sink Sink;
struct Sink {
    /* Takes over the image, even if it fails. Frames arrive in order. */
    bool (*write)(Sink *sink, int frame, Image image, Error *error);

    /* Completes the output. A sink destroyed without this leaves nothing half-written under a final name. */
    bool (*finish)(Sink *sink, Error *error);
    void (*destroy)(Sink *sink);
};

static inline void sink_destroy(Sink *sink)
{
    if (sink != NULL)
        sink->destroy(sink);
}
