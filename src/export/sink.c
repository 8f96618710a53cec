#include "export/sink.h"

#include "base/file_write.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool keep_frame(Sink *sink, int frame, Image image, Error *error)
{
    (void)frame;
    (void)error;
    ARRAY_PUSH(&((MemorySink *)sink)->images, image);
    return true;
}

static void free_frames(Sink *base)
{
    MemorySink *sink = (MemorySink *)base;

    for (size_t i = 0; i < sink->images.count; i++)
        image_free(&sink->images.items[i]);
    free(sink->images.items);
    *sink = memory_sink_make();
}

MemorySink memory_sink_make(void)
{
    return (MemorySink){.sink = {.write = keep_frame, .destroy = free_frames}};
}

static bool write_frame(Sink *sink, int frame, Image image, Error *error)
{
    bool ok = descriptor_write(STDOUT_FILENO, image.pixels, image_pixel_count(&image) * IMAGE_CHANNELS) ||
              FAIL_ENVIRONMENT(error, "cannot write frame %d to standard output: %s", frame, strerror(errno));

    (void)sink;
    image_free(&image);
    return ok;
}

static void destroy(Sink *sink)
{
    free(sink);
}

Sink *raw_sink_create(void)
{
    Sink *sink = memory_allocate(1, sizeof *sink);

    *sink = (Sink){.write = write_frame, .destroy = destroy};
    return sink;
}
