/* Where finished frames go. Each kind of output embeds a Sink as its first member. */
#pragma once

#include "base/error.h"
#include "image/image.h"

typedef struct Sink Sink;
struct Sink {
    /* Takes over the image, even if it fails. Frames arrive in order. */
    bool (*write)(Sink *sink, int frame, Image image, Error *error);

    /* Completes the output. A sink destroyed without this leaves nothing half-written under a final name.
     * It is NULL if there is nothing to complete, as `destroy` is if the sink's owner frees what it holds. */
    bool (*finish)(Sink *sink, Error *error);
    void (*destroy)(Sink *sink);
};

static inline bool sink_finish(Sink *sink, Error *error)
{
    return sink->finish == NULL || sink->finish(sink, error);
}

static inline void sink_destroy(Sink *sink)
{
    if (sink != NULL && sink->destroy != NULL)
        sink->destroy(sink);
}
