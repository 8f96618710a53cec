/* BAKE_VIDEOS: a video or an animated image for each run. */
#include "bake/schedule.h"
#include "base/hash.h"
#include "export/files/stamp.h"
#include "export/video/video_sink.h"

enum { DEFAULT_QUALITY = 80 };

typedef struct {
    Batch *batch;
    Runs pending; /* those that are to be written now */
} Job;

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

static bool plan_video(Job *job, size_t index, Error *error)
{
    Batch *batch = job->batch;
    Run run = batch_run(batch, index);
    char *path = template_expand(batch->request->output, run_values(run));
    bool ok = video_check(path, &batch->request->video.ffmpeg_arguments, error);
    bool writes = ok && batch_owns(batch, index) &&
                  !(batch->request->skip_existing && stamp_matches(path, options_for_video(batch, run, path).inputs));

    if (writes)
        ARRAY_PUSH(&job->pending, run);
    ok = ok &&
         (writes ? output_plan_add(&batch->plan, &(Output){path, run.summary->choice.path, .kind = OUTPUT_VIDEO}, error)
                 : output_plan_reserve(&batch->plan, path, run.summary->choice.path, error));
    free(path);
    return ok;
}

static void write_video(void *context, size_t index)
{
    const Job *job = context;
    Batch *batch = job->batch;
    Run run = job->pending.items[index];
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

/* Roughly: an encoder looks some tens of frames ahead. */
static double ffmpeg_bytes(Extent size)
{
    return 50e6 + 300.0 * size.width * size.height;
}

void bake_videos(Batch *batch)
{
    Job job = {.batch = batch};
    OutputSchedule schedule = {batch, write_video, .context = &job};
    size_t frames = 0;
    Error error;
    bool ok = batch_check_pattern(batch, batch->request->output, false);

    for (size_t i = 0; ok && i < batch->run_count; i++)
        ok = batch_goes_on(batch) && (plan_video(&job, i, &error) || batch_fail(batch, &error));
    if (ok) {
        FOR_EACH (const Run, run, &job.pending) {
            frames += (size_t)run->summary->frame_count;
            ARRAY_PUSH(&schedule.outputs, (OutputRuns){run, 1, .bytes = ffmpeg_bytes(run->summary->size)});
        }
        schedule_outputs(&schedule, frames);
    }
    free(job.pending.items);
}
