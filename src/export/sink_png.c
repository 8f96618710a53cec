#include "export/sink_png.h"

#include "base/file_write.h"
#include "base/hash.h"
#include "base/workers.h"
#include "export/stamp.h"
#include "image/png.h"

#include <pthread.h>

enum { MOST_ENCODERS = 16 }; /* each holds up to two frames, and drawing cannot keep more of them busy */

typedef struct {
    Sink sink;
    const char *pattern;
    TemplateValues values;
    uint64_t inputs;
    Workers *workers;
    pthread_mutex_t lock;
    Error failure; /* the first */
} PngSink;

typedef struct {
    PngSink *sink;
    int frame;
    Image image;
} Encoding;

uint64_t png_sink_frame_inputs(uint64_t inputs, int frame)
{
    return hash_number(inputs, (uint64_t)frame);
}

static void encode(void *context)
{
    Encoding *encoding = context;
    PngSink *sink = encoding->sink;
    char *path = template_expand_frame(sink->pattern, sink->values, encoding->frame);
    Text bytes = {0};
    Error error;

    bool ok = image_encode_png_fast(&encoding->image, &bytes, &error);
    if (ok)
        stamp_bytes(&bytes, png_sink_frame_inputs(sink->inputs, encoding->frame));
    if (!ok || !file_write(path, bytes.data, bytes.length, &error)) {
        pthread_mutex_lock(&sink->lock);
        if (sink->failure.kind == ERROR_NONE)
            sink->failure = error;
        pthread_mutex_unlock(&sink->lock);
    }
    text_free(&bytes);
    image_free(&encoding->image);
    free(path);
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

    *encoding = (Encoding){sink, frame, image};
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

Sink *png_sink_create(const char *pattern, TemplateValues values, uint64_t inputs, int threads)
{
    PngSink *sink = memory_allocate(1, sizeof *sink);

    *sink = (PngSink){.sink = {write_frame, finish, destroy},
                      .pattern = pattern,
                      .values = values,
                      .inputs = inputs,
                      .workers = workers_create(threads == 1              ? 0
                                                : threads < MOST_ENCODERS ? threads
                                                                          : MOST_ENCODERS)};
    pthread_mutex_init(&sink->lock, NULL);
    return &sink->sink;
}
