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

static bool keep_map(Sink *sink, int frame, MapKind map, Image image, Error *error)
{
    (void)map;
    return sink->write(sink, frame, image, error);
}

/* Renders the frames from `first` on. Each frame's maps come before its colour. */
static const MemorySink *render_all(const Scene *scene, int first, int last, RenderOptions options, MapSet maps)
{
    FrameList frames = {0};
    MemorySink *sink = memory_allocate(1, sizeof *sink);
    Error error;

    for (int frame = first; frame <= last; frame++)
        ARRAY_PUSH(&frames, frame);
    at_test_end(free, frames.items);
    *sink = memory_sink_make();
    sink->sink.write_map = keep_map;
    at_test_end(release_sink, sink);
    if (device == NULL) {
        device = device_create((DeviceChoice){0}, &error);
        at_test_end(release_device, NULL);
    }
    REQUIRE(device != NULL &&
                frame_loop_run(&(FrameJob){scene, device, options, frames, .threads = 1, .maps = {.maps = maps}},
                               &sink->sink, &error),
            "%s", error.message);
    return sink;
}

static const Image *render(const Scene *scene, int first, int last, RenderOptions options)
{
    return &render_all(scene, first, last, options, 0)->images.items[last - first];
}

const Image *map_with_shortcuts(const Scene *scene, unsigned maps, int map, struct Shortcuts *shortcuts)
{
    const RenderOptions options = {.alpha = ALPHA_PREMULTIPLIED, .shortcuts = shortcuts};

    return &render_all(scene, 0, 0, options, maps)
                ->images.items[__builtin_popcount(map == MAP_NONE ? maps : maps % (1U << map))];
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
