/* The part of support.h that needs GL. Only this folder's tests are linked with it. */
#include "export/frames.h"
#include "export/sink_memory.h"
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

static const Image *render(const Scene *scene, int frame, RenderOptions options)
{
    MemorySink *sink = memory_allocate(1, sizeof *sink);
    Error error;

    *sink = memory_sink_make();
    at_test_end(release_sink, sink);
    if (device == NULL) {
        device = device_create((DeviceChoice){0}, &error);
        at_test_end(release_device, NULL);
    }
    REQUIRE(device != NULL &&
                export_frames(&(FrameJob){scene, device, options, {&frame, 1, 1}, .threads = 1}, &sink->sink, &error),
            "%s", error.message);
    return &sink->images.items[0];
}

const Image *frame_of(const Scene *scene, int frame)
{
    return render(scene, frame, (RenderOptions){.alpha = ALPHA_PREMULTIPLIED});
}

const Image *frame_with_shortcuts(const Scene *scene, int frame, struct Shortcuts *shortcuts)
{
    return render(scene, frame, (RenderOptions){.alpha = ALPHA_PREMULTIPLIED, .shortcuts = shortcuts});
}

const Image *straight_frame_of(const Scene *scene, int frame)
{
    return render(scene, frame, (RenderOptions){.alpha = ALPHA_STRAIGHT});
}
