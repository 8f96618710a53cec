#include "export/sink.h"

#include "base/file_write.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool write_frame(Sink *sink, int frame, Image image, Error *error)
{
    bool ok = descriptor_write(STDOUT_FILENO, image.pixels, image_pixel_count(&image) * IMAGE_CHANNELS) ||
              FAIL_ENVIRONMENT(error, "cannot write frame %d to standard output: %s", frame, strerror(errno));

    (void)sink;
    image_free(&image);
    return ok;
}

static bool finish(Sink *sink, Error *error)
{
    (void)sink;
    (void)error;
    return true;
}

static void destroy(Sink *sink)
{
    free(sink);
}

Sink *raw_sink_create(void)
{
    Sink *sink = memory_allocate(1, sizeof *sink);

    *sink = (Sink){.write = write_frame, .finish = finish, .destroy = destroy};
    return sink;
}
