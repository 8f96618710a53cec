#include "base/file.h"
#include "cli/batch.h"
#include "export/sink_video.h"

/* Leaves frames only to the takes that this run is to write. */
static bool plan_videos(Batch *batch)
{
    StringList names = {0};
    Error error;
    bool ok = true;

    for (size_t i = 0; ok && i < batch->takes.count; i++) {
        char *name = template_expand(batch->options->output, batch->takes.items[i].values);

        ok = video_check_path(name, &error) || batch_fail(batch, &error);
        if (!batch_owns(batch, i) || (batch->options->skip_existing && file_exists(name)))
            batch->takes.items[i].frames.count = 0;
        ARRAY_PUSH(&names, name);
    }
    ok = ok && batch_check_names(batch, &names);
    string_list_free(&names);
    return ok;
}

static void write_video(Batch *batch, const Take *take)
{
    const Options *options = batch->options;
    const Scene *scene = batch_open(batch, take);
    if (scene == NULL)
        return;

    const char *path = arena_adopt(&batch->arena, template_expand(options->output, take->values));
    StringList warnings = {0};
    Error error;
    Sink *sink = video_sink_create(
        path, scene, &(VideoOptions){options->ffmpeg, options->quality, &options->ffmpeg_arguments}, &warnings, &error);

    batch_warn(batch, &warnings);
    if (sink == NULL)
        batch_fail(batch, &error);
    else if (batch_render(batch, take, video_is_flat(path) ? ALPHA_PREMULTIPLIED : options->alpha, sink, NULL) &&
             (sink->finish(sink, &error) || batch_fail(batch, &error)))
        batch_say(batch, "%s: %zu frames in %s\n", take->values.scene, take->frames.count, path);
    sink_destroy(sink);
}

static int run(const Options *options)
{
    Batch batch;

    if (batch_begin(&batch, options) && batch_check_pattern(&batch, options->output, false) && plan_videos(&batch)) {
        batch_start_progress(&batch);
        for (size_t i = 0; i < batch.takes.count; i++)
            if (batch.takes.items[i].frames.count > 0)
                write_video(&batch, &batch.takes.items[i]);
    }
    return batch_end(&batch);
}

const Command VIDEO_COMMAND = {
    .name = "video",
    .operands = "SCENE... -o OUT.mp4",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "write a video through ffmpeg",
    .details = "The extension picks the format: .webm (VP9), .mov (ProRes 4444), .apng and .webp keep alpha; .mp4 "
               "(H.264) and .gif "
               "are flattened over the background, or black. OUT may hold {scene}, {seed} and {value}.",
    .example = "emberbake video fire.yaml -o fire.webm --quality 90",
    .run = run,
};
