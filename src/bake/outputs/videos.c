#include "bake/batch.h"
#include "base/hash.h"
#include "export/files/stamp.h"
#include "export/video/video_sink.h"

typedef ARRAY(Take) Takes;

static bool is_quality_given(const Options *options)
{
    FOR_EACH (const GivenOption, option, &options->given)
        if (string_equal(option->name, "quality"))
            return true;
    return false;
}

static VideoOptions options_for_video(const Batch *batch, Take take, const char *path)
{
    const Options *options = batch->options;
    VideoOptions video = {options->ffmpeg,
                          options->quality,
                          take.scene->is_pixel_art && !is_quality_given(options),
                          &options->ffmpeg_arguments,
                          take.scene->asks_for_transparency,
                          options->alpha,
                          0};

    video.inputs = hash_number(batch_take_inputs(batch, take), video_options_hash(path, &video));
    return video;
}

/* Appends the take to `pending` if this run is to write it. */
static bool plan_video(Batch *batch, size_t index, Takes *pending, Error *error)
{
    Take take = batch_take(batch, index);
    char *path = template_expand(batch->options->output, take_values(take));
    bool ok = video_check(path, &batch->options->ffmpeg_arguments, error);
    bool writes = ok && batch_owns(batch, index) &&
                  !(batch->options->skip_existing && stamp_matches(path, options_for_video(batch, take, path).inputs));

    if (writes)
        ARRAY_PUSH(pending, take);
    ok = ok && (writes ? output_plan_add(&batch->plan, &(Output){path, take.scene->path, .kind = OUTPUT_VIDEO}, error)
                       : output_plan_reserve(&batch->plan, path, take.scene->path, error));
    free(path);
    return ok;
}

static void write_video(Batch *batch, Take take)
{
    const Scene *scene = batch_open(batch, take);
    if (scene == NULL)
        return;

    char *path = template_expand(batch->options->output, take_values(take));
    VideoOptions options = options_for_video(batch, take, path);
    FrameList frames = take_frames(take);
    StringList warnings = {0};
    Error error;
    Sink *sink = video_sink_create(path, scene, &options, &warnings, &error);

    batch_warn(batch, &warnings);
    if (sink == NULL)
        batch_fail(batch, &error);
    else if (batch_render(batch, take, frames, video_alpha_mode(path, &options), sink, NULL, NULL) &&
             (sink_finish(sink, &error) || batch_fail(batch, &error)))
        batch_say(batch, "%s: %zu frame%s in %s\n", take.scene->name, frames.count, frames.count == 1 ? "" : "s", path);
    batch_warn(batch, &warnings);
    sink_destroy(sink);
    free(frames.items);
    free(path);
}

static int run(const Options *options)
{
    Batch batch;
    Takes pending = {0};
    size_t frames = 0;
    Error error;
    bool ok = batch_begin(&batch, options) && batch_check_pattern(&batch, options->output, false);

    for (size_t i = 0; ok && i < batch.take_count; i++)
        ok = plan_video(&batch, i, &pending, &error) || batch_fail(&batch, &error);
    if (ok) {
        FOR_EACH (const Take, take, &pending)
            frames += (size_t)take->scene->frame_count;
        batch_start_work(&batch, frames);
        FOR_EACH (const Take, take, &pending)
            write_video(&batch, *take);
    }
    free(pending.items);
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
               "(H.264) and .gif are flattened over the background, or black. A .gif is transparent if the background "
               "is given as `transparent`. OUT may hold {scene}, {variant}, {value}, {view} and {seed}.",
    .example = "emberbake video fire.yaml -o fire.webm --quality 90",
    .run = run,
};
