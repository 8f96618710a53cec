#include "export/sink_memory.h"

static bool keep_frame(Sink *sink, int frame, Image image, Error *error)
{
    (void)frame;
    (void)error;
    ARRAY_PUSH(&((MemorySink *)sink)->images, image);
    return true;
}

static void destroy(Sink *base)
{
    MemorySink *sink = (MemorySink *)base;

    for (size_t i = 0; i < sink->images.count; i++)
        image_free(&sink->images.items[i]);
    free(sink->images.items);
    *sink = memory_sink_make();
}

MemorySink memory_sink_make(void)
{
    return (MemorySink){.sink = {.write = keep_frame, .destroy = destroy}};
}
