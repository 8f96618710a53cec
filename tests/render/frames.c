/* The part of support.h that needs GL. Only this folder's tests are linked with it. */
#include "bake/frame_loop.h"
#include "export/sink.h"
#include "support.h"

static Device *device;

static void release_device(void *unused)
{
    (void)unused;
    device_destroy(device);
    device = NULL;
}

static void release_sink(void *sink)
{
    sink_destroy(sink);
    free(sink);
}

/* Renders the frames from `first` on, and returns the last. */
static const Image *render(const Scene *scene, int first, int last, RenderOptions options)
{
    FrameList frames = {0};
    MemorySink *sink = memory_allocate(1, sizeof *sink);
    Error error;

    for (int frame = first; frame <= last; frame++)
        ARRAY_PUSH(&frames, frame);
    at_test_end(free, frames.items);
    *sink = memory_sink_make();
    at_test_end(release_sink, sink);
    if (device == NULL) {
        device = device_create((DeviceChoice){0}, &error);
        at_test_end(release_device, NULL);
    }
    REQUIRE(device != NULL &&
                frame_loop_run(&(FrameJob){scene, device, options, frames, .threads = 1}, &sink->sink, &error),
            "%s", error.message);
    return &sink->images.items[last - first];
}

const Image *frame_of(const Scene *scene, int frame)
{
    return render(scene, frame, frame, (RenderOptions){.alpha = ALPHA_PREMULTIPLIED});
}

const Image *frame_with_shortcuts(const Scene *scene, int frame, struct Shortcuts *shortcuts)
{
    return render(scene, 0, frame, (RenderOptions){.alpha = ALPHA_PREMULTIPLIED, .shortcuts = shortcuts});
}

const Image *straight_frame_with_shortcuts(const Scene *scene, struct Shortcuts *shortcuts)
{
    return render(scene, 0, 0, (RenderOptions){.alpha = ALPHA_STRAIGHT, .shortcuts = shortcuts});
}

const Image *straight_frame_of(const Scene *scene, int frame)
{
    return render(scene, frame, frame, (RenderOptions){.alpha = ALPHA_STRAIGHT});
}
