/* Where finished frames go. Each kind of output embeds a Sink as its first member. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "image/image.h"
#include "scene/model/map.h"

typedef ARRAY(int) FrameList; /* the numbers of some frames, ascending */

typedef struct Sink Sink;
struct Sink {
    /* Takes over the image, even if it fails. Frames arrive in order. */
    bool (*write)(Sink *sink, int frame, Image image, Error *error);

    /* Completes the output. A sink destroyed without this leaves nothing half-written under a final name.
     * It is NULL if there is nothing to complete, as `destroy` is if the sink's owner frees what it holds. */
    bool (*finish)(Sink *sink, Error *error);
    void (*destroy)(Sink *sink);

    /* Like `write`, for each of a frame's maps, which arrive before its colour. NULL if the sink takes none. */
    bool (*write_map)(Sink *sink, int frame, MapKind map, Image image, Error *error);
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

/* Frames kept in memory. It lives wherever the caller puts it; sink_destroy frees the images. */
typedef struct {
    Sink sink;
    ARRAY(Image) images;
} MemorySink;

MemorySink memory_sink_make(void);

/* Frames as bare RGBA bytes on standard output, top row first, for users' own pipes. */
Sink *raw_sink_create(void);
