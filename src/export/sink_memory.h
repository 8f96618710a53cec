/* Frames kept in memory. */
#pragma once

#include "base/memory.h"
#include "export/sink_part.h"

/* Lives wherever the caller puts it; sink_destroy frees the images. */
typedef struct {
    Sink sink;
    ARRAY(Image) images;
} MemorySink;

MemorySink memory_sink_make(void);
