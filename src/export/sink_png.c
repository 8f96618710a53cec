#include "export/sink_png.h"

#include "base/file_write.h"
#include "base/workers.h"
#include "image/png.h"

#include <pthread.h>

enum { MOST_ENCODERS = 16 }; /* each holds up to two frames, and drawing cannot keep more of them busy */

typedef struct {
    Sink sink;
    const char *pattern;
    TemplateValues values;
    Workers *workers;
    pthread_mutex_t lock;
    Error failure; /* the first */
} PngSink;

typedef struct {
    PngSink *sink;
    char *path;
    Image image;
} Encoding;

static void encode(void *context)
{
    Encoding *encoding = context;
    PngSink *sink = encoding->sink;
    Text bytes = {0};
    Error error;

    if (!image_encode_png_fast(&encoding->image, &bytes, &error) ||
        !file_write(encoding->path, bytes.data, bytes.length, &error)) {
        pthread_mutex_lock(&sink->lock);
        if (sink->failure.kind == ERROR_NONE)
            sink->failure = error;
        pthread_mutex_unlock(&sink->lock);
    }
    text_free(&bytes);
    image_free(&encoding->image);
    free(encoding->path);
    free(encoding);
}

static bool is_well(PngSink *sink, Error *error)
{
    pthread_mutex_lock(&sink->lock);
    bool ok = sink->failure.kind == ERROR_NONE;
    if (!ok)
        *error = sink->failure;
    pthread_mutex_unlock(&sink->lock);
    return ok;
}

static bool write_frame(Sink *base, int frame, Image image, Error *error)
{
    PngSink *sink = (PngSink *)base;
    Encoding *encoding = memory_allocate(1, sizeof *encoding);

    sink->values.frame = frame;
    *encoding = (Encoding){sink, template_expand(sink->pattern, sink->values), image};
    workers_submit(sink->workers, encode, encoding);
    return is_well(sink, error);
}

static bool finish(Sink *base, Error *error)
{
    PngSink *sink = (PngSink *)base;

    workers_wait(sink->workers);
    return is_well(sink, error);
}

static void destroy(Sink *base)
{
    PngSink *sink = (PngSink *)base;

    workers_destroy(sink->workers);
    pthread_mutex_destroy(&sink->lock);
    free(sink);
}

Sink *png_sink_create(const char *pattern, TemplateValues values, int threads)
{
    PngSink *sink = memory_allocate(1, sizeof *sink);

    *sink = (PngSink){.sink = {write_frame, finish, destroy},
                      .pattern = pattern,
                      .values = values,
                      .workers = workers_create(threads == 1              ? 0
                                                : threads < MOST_ENCODERS ? threads
                                                                          : MOST_ENCODERS)};
    pthread_mutex_init(&sink->lock, NULL);
    return &sink->sink;
}
