/* BAKE_STRIPS: a contact strip for each group of runs. */
#include "bake/run_groups.h"
#include "bake/schedule.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/printable.h"
#include "export/files/stamp.h"
#include "image/png.h"

typedef struct {
    Batch *batch;
    const Backdrops *backdrops;
    RunGroups pending; /* those that are to be written now */
    size_t frames;     /* in those */
} Job;

static FrameList pick_frames(const Job *job, Run run)
{
    const RunSummary *summary = run.summary;

    return strip_pick_frames(summary->first_frame, summary->frame_count, job->batch->request->strip.count,
                             summary->loops && summary->frame_count == summary->frames);
}

static int count_frames(const Job *job, Run run)
{
    return (int)maths_min(run.summary->frame_count, job->batch->request->strip.count);
}

static StripLayout layout_of(const Job *job, const RunGroup *group)
{
    int zoom = job->batch->request->strip.zoom;
    StripLayout layout = {{zoom * group->largest_frame.width, zoom * group->largest_frame.height},
                          1,
                          group->runs.count,
                          job->backdrops,
                          job->batch->request->alpha,
                          zoom};

    FOR_EACH (const Run, run, &group->runs)
        layout.columns = (int)maths_max(layout.columns, count_frames(job, *run));
    return layout;
}

static uint64_t hash_inputs(const Job *job, const RunGroup *group)
{
    uint64_t hash = 0;

    FOR_EACH (const Run, run, &group->runs)
        hash = hash_number(hash, batch_run_inputs(job->batch, *run));
    return hash;
}

static bool plan_strip(Job *job, RunGroup *group, size_t index, Error *error)
{
    Batch *batch = job->batch;
    StripLayout layout = layout_of(job, group);
    const char *origin = run_group_origin(group);

    if (!path_has_extension(group->path, ".png"))
        return FAIL_INPUT(error, "%s: a strip is a PNG file; end -o with .png", group->path);
    if (!strip_check_size(&layout, group->path, error))
        return false;
    if (!batch_owns(batch, index) || run_group_lacks_a_scene(batch, group) ||
        (batch->request->skip_existing && stamp_matches(group->path, hash_inputs(job, group))))
        return output_plan_reserve(&batch->plan, group->path, origin, error);

    ARRAY_PUSH(&job->pending, group);
    FOR_EACH (const Run, run, &group->runs)
        job->frames += (size_t)count_frames(job, *run);
    return output_plan_add(&batch->plan, &(Output){group->path, origin, .kind = OUTPUT_IMAGE}, error);
}

static void warn_of_hidden_backdrop(Batch *batch)
{
    FOR_EACH (const RunSummary, summary, &batch->summaries) {
        if (summary->is_opaque && batch->request->strip.backdrops.count > 0) {
            string_list_warn(&batch->plan.warnings, (Place){.file = summary->choice.path},
                             "its own background hides --backdrop; add --background transparent");
            return;
        }
    }
}

typedef struct {
    const Job *job;
    const RunGroup *group;
    Strip strip;
    Text legend; /* the picture has no labels, so this has a line for each run */
} Filling;

static bool add_row(void *context, size_t index)
{
    Filling *filling = context;
    Batch *batch = filling->job->batch;
    const Run run = filling->group->runs.items[index];
    FrameList frames = pick_frames(filling->job, run);
    const Scene *scene = batch_open(batch, run);
    bool ok =
        scene != NULL && batch_draw(batch, batch_frame_job(batch, scene, frames), strip_begin_run(&filling->strip));

    text_printf(&filling->legend, MESSAGE_LINE_BREAK "    %s: frame%s", filling->group->names.items[index],
                frames.count == 1 ? "" : "s");
    FOR_EACH (const int, frame, &frames)
        text_printf(&filling->legend, " %d", *frame);
    free(frames.items);
    return ok;
}

static bool save_strip(const Job *job, const RunGroup *group, const Image *image, Error *error)
{
    Text bytes = {0};
    bool ok = image_encode_png(image, &bytes, error);

    if (ok)
        stamp_bytes(&bytes, hash_inputs(job, group));
    ok = ok && file_write(group->path, bytes.data, bytes.length, error);
    text_free(&bytes);
    return ok;
}

static void write_strip(void *context, size_t index)
{
    Job *job = context;
    const RunGroup *group = job->pending.items[index];
    StripLayout layout = layout_of(job, group);
    Filling filling = {job, group, .strip = strip_make(&layout)};
    Image *image = &filling.strip.image;
    Error error;

    if (schedule_runs(job->batch, &group->runs, true, add_row, &filling) &&
        (save_strip(job, group, image, &error) || batch_fail(job->batch, &error)))
        batch_made(job->batch, "%s: %d x %d%s", group->path, image->width, image->height, filling.legend.data);
    text_free(&filling.legend);
    image_free(image);
}

static void write_strips(Job *job)
{
    OutputSchedule schedule = {job->batch, write_strip, .context = job};

    for (size_t i = 0; i < job->pending.count; i++) {
        const RunGroup *group = job->pending.items[i];
        StripLayout layout = layout_of(job, group);
        double cells = (double)layout.columns * (double)group->runs.count * (double)job->backdrops->count;

        ARRAY_PUSH(&schedule.outputs, (OutputRuns){group->runs.items, group->runs.count,
                                                   cells * layout.cell.width * layout.cell.height * IMAGE_CHANNELS});
    }
    schedule_outputs(&schedule, job->frames);
}

void bake_strips(Batch *batch)
{
    if (!batch_check_pattern(batch, batch->request->output, false))
        return;

    Backdrops usual = {0};
    Job job = {.batch = batch,
               .backdrops = batch->request->strip.backdrops.count > 0 ? &batch->request->strip.backdrops : &usual};
    RunGroups groups = run_groups_find(batch);
    Error error;
    bool ok = backdrops_parse("dark", &usual, &error);

    for (size_t i = 0; ok && i < groups.count; i++)
        ok = batch_goes_on(batch) && (plan_strip(&job, groups.items[i], i, &error) || batch_fail(batch, &error));
    if (ok) {
        warn_of_hidden_backdrop(batch);
        write_strips(&job);
    }
    free(job.pending.items);
    free(usual.items);
    run_groups_free(&groups);
}
