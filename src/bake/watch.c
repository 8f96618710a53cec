#include "bake/watch.h"

static bool drop_frame(Sink *sink, int frame, Image image, Error *error)
{
    (void)sink, (void)frame, (void)error;
    image_free(&image);
    return true;
}

bool watch_shaders(const FrameJob *job, Error *error)
{
    StringList found = {0};
    const FrameJob again = {.scene = job->scene,
                            .device = job->device,
                            .options = {.shaders = job->options.shaders, .watches = true},
                            .frames = job->frames,
                            .threads = job->threads,
                            .warnings = &found};
    bool ok = !scene_has_own_shaders(job->scene) || export_frames(&again, &(Sink){.write = drop_frame}, error);

    for (size_t i = 0; i < found.count; i++)
        if (!string_list_contains(job->warnings, found.items[i]))
            ARRAY_PUSH(job->warnings, string_copy(found.items[i]));
    string_list_free(&found);
    return ok;
}
