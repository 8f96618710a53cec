/* BAKE_VIDEOS: a video or an animated image for each run. */
#include "bake/batch.h"
#include "base/hash.h"
#include "export/files/stamp.h"
#include "export/video/video_sink.h"

enum { DEFAULT_QUALITY = 80 };

typedef ARRAY(Run) Runs;

static VideoOptions options_for_video(const Batch *batch, Run run, const char *path)
{
    const BakeRequest *request = batch->request;
    bool has_quality = request->video.quality >= 0;

    return (VideoOptions){.ffmpeg = request->video.ffmpeg,
                          .quality = has_quality ? request->video.quality : DEFAULT_QUALITY,
                          .wants_exact = run.summary->is_pixel_art && !has_quality,
                          .arguments = &request->video.ffmpeg_arguments,
                          .asks_for_transparency = run.summary->asks_for_transparency,
                          .alpha = request->alpha,
                          .inputs = hash_string(batch_run_inputs(batch, run), video_format_of(path)->name)};
}

/* Appends the run to `pending` if it is to be written now. */
static bool plan_video(Batch *batch, size_t index, Runs *pending, Error *error)
{
    Run run = batch_run(batch, index);
    char *path = template_expand(batch->request->output, run_values(run));
    bool ok = video_check(path, &batch->request->video.ffmpeg_arguments, error);
    bool writes = ok && batch_owns(batch, index) &&
                  !(batch->request->skip_existing && stamp_matches(path, options_for_video(batch, run, path).inputs));

    if (writes)
        ARRAY_PUSH(pending, run);
    ok = ok &&
         (writes ? output_plan_add(&batch->plan, &(Output){path, run.summary->choice.path, .kind = OUTPUT_VIDEO}, error)
                 : output_plan_reserve(&batch->plan, path, run.summary->choice.path, error));
    free(path);
    return ok;
}

static void write_video(Batch *batch, Run run)
{
    const Scene *scene = batch_open(batch, run);
    if (scene == NULL)
        return;

    char *path = template_expand(batch->request->output, run_values(run));
    VideoOptions options = options_for_video(batch, run, path);
    FrameList frames = run_frames(run);
    FrameJob drawing = batch_frame_job(batch, scene, frames);
    StringList warnings = {0};
    Error error;
    Sink *sink = video_sink_create(path, scene, &options, &warnings, &error);

    drawing.options.alpha = video_alpha_mode(path, &options);
    batch_warn(batch, &warnings);
    if (sink == NULL)
        batch_fail(batch, &error);
    else if (batch_draw(batch, drawing, sink) && (sink_finish(sink, &error) || batch_fail(batch, &error)))
        batch_made(batch, "%s: %zu frame%s in %s", run.summary->choice.name, frames.count, frames.count == 1 ? "" : "s",
                   path);
    batch_warn(batch, &warnings);
    sink_destroy(sink);
    free(frames.items);
    free(path);
}

void bake_videos(Batch *batch)
{
    Runs pending = {0};
    size_t frames = 0;
    Error error;
    bool ok = batch_check_pattern(batch, batch->request->output, false);

    for (size_t i = 0; ok && i < batch->run_count; i++)
        ok = batch_goes_on(batch) && (plan_video(batch, i, &pending, &error) || batch_fail(batch, &error));
    if (ok) {
        FOR_EACH (const Run, run, &pending)
            frames += (size_t)run->summary->frame_count;
        batch_start_work(batch, frames);
        FOR_EACH (const Run, run, &pending)
            write_video(batch, *run);
    }
    free(pending.items);
}
