#include "export/strip.h"

#include "bake/run_groups.h"
#include "base/file_write.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/printable.h"
#include "export/files/stamp.h"
#include "image/png.h"

typedef struct {
    Batch batch;
    Backdrops backdrops;
    TakeGroups pending; /* those that this run is to write */
    size_t frames;      /* in those */
} Job;

static FrameList pick_frames(const Job *job, Take take)
{
    const SceneSummary *scene = take.scene;

    return strip_pick_frames(scene->first_frame, scene->frame_count, job->batch.options->count,
                             scene->loops && scene->frame_count == scene->frames);
}

static int count_frames(const Job *job, Take take)
{
    return (int)maths_min(take.scene->frame_count, job->batch.options->count);
}

static StripLayout layout_of(const Job *job, const TakeGroup *group)
{
    int zoom = job->batch.options->zoom;
    StripLayout layout = {{zoom * group->largest_frame.width, zoom * group->largest_frame.height},
                          1,
                          group->takes.count,
                          &job->backdrops,
                          job->batch.options->alpha,
                          zoom};

    FOR_EACH (const Take, take, &group->takes)
        layout.columns = (int)maths_max(layout.columns, count_frames(job, *take));
    return layout;
}

static uint64_t hash_inputs(const Job *job, const TakeGroup *group)
{
    const Options *options = job->batch.options;
    uint64_t hash = hash_number(hash_number(hash_string(0, "strip"), (uint64_t)options->count), options->alpha);

    hash = hash_bytes(hash_number(hash, (uint64_t)options->zoom), job->backdrops.items,
                      job->backdrops.count * sizeof(Backdrop));
    FOR_EACH (const Take, take, &group->takes)
        hash = hash_number(hash, batch_take_inputs(&job->batch, *take));
    return hash;
}

static bool plan_strip(Job *job, TakeGroup *group, size_t index, Error *error)
{
    Batch *batch = &job->batch;
    StripLayout layout = layout_of(job, group);
    const char *origin = take_group_origin(group);

    if (!path_has_extension(group->path, ".png"))
        return FAIL_INPUT(error, "%s: a strip is a PNG file; end -o with .png", group->path);
    if (!strip_check_size(&layout, group->path, error))
        return false;
    if (!batch_owns(batch, index) || take_group_lacks_a_scene(batch, group) ||
        (batch->options->skip_existing && stamp_matches(group->path, hash_inputs(job, group))))
        return output_plan_reserve(&batch->plan, group->path, origin, error);

    ARRAY_PUSH(&job->pending, group);
    FOR_EACH (const Take, take, &group->takes)
        job->frames += (size_t)count_frames(job, *take);
    return output_plan_add(&batch->plan, &(Output){group->path, origin, .kind = OUTPUT_IMAGE}, error);
}

static void warn_of_hidden_backdrop(Batch *batch)
{
    FOR_EACH (const SceneSummary, scene, &batch->scenes) {
        if (scene->is_opaque && batch->options->backdrops.count > 0) {
            string_list_warn(&batch->plan.warnings, (Place){.file = scene->path},
                             "its own background hides --backdrop; add --background transparent");
            return;
        }
    }
}

/* The picture has no labels, so `legend` gets a line for the run. */
static bool draw_run(Job *job, Strip *strip, Take take, const char *name, Text *legend)
{
    FrameList frames = pick_frames(job, take);
    bool ok = batch_render(&job->batch, take, frames, strip->layout.alpha, strip_begin_run(strip), NULL, NULL);

    text_printf(legend, MESSAGE_LINE_BREAK "    %s: frame%s", name, frames.count == 1 ? "" : "s");
    FOR_EACH (const int, frame, &frames)
        text_printf(legend, " %d", *frame);
    free(frames.items);
    return ok;
}

static bool save_strip(const Job *job, const TakeGroup *group, const Image *image, Error *error)
{
    Text bytes = {0};
    bool ok = image_encode_png(image, &bytes, error);

    if (ok)
        stamp_bytes(&bytes, hash_inputs(job, group));
    ok = ok && file_write(group->path, bytes.data, bytes.length, error);
    text_free(&bytes);
    return ok;
}

static void write_strip(Job *job, const TakeGroup *group)
{
    StripLayout layout = layout_of(job, group);
    Strip strip = strip_make(&layout);
    Text legend = {0};
    Error error;
    bool ok = true;

    for (size_t i = 0; ok && i < group->takes.count; i++)
        ok = draw_run(job, &strip, group->takes.items[i], group->names.items[i], &legend);
    if (ok && (save_strip(job, group, &strip.image, &error) || batch_fail(&job->batch, &error)))
        batch_say(&job->batch, "%s: %d x %d%s\n", group->path, strip.image.width, strip.image.height, legend.data);
    text_free(&legend);
    image_free(&strip.image);
}

static void write_strips(Job *job)
{
    TakeGroups groups = take_groups_find(&job->batch);
    Error error;
    bool ok = true;

    for (size_t i = 0; ok && i < groups.count; i++)
        ok = plan_strip(job, groups.items[i], i, &error) || batch_fail(&job->batch, &error);
    if (ok) {
        warn_of_hidden_backdrop(&job->batch);
        batch_start_work(&job->batch, job->frames);
    }
    for (size_t i = 0; ok && i < job->pending.count; i++)
        write_strip(job, job->pending.items[i]);
    free(job->pending.items);
    take_groups_free(&groups);
}

static int run(const Options *options)
{
    Job job = {0};
    Error error;
    bool ok = options->backdrops.count > 0 || backdrops_parse("dark", &job.backdrops, &error);

    for (size_t i = 0; ok && i < options->backdrops.count; i++)
        ok = backdrops_parse(options->backdrops.items[i], &job.backdrops, &error);
    if (ok && batch_begin(&job.batch, options) && batch_check_pattern(&job.batch, options->output, false))
        write_strips(&job);
    free(job.backdrops.items);
    return ok ? batch_end(&job.batch) : console_fail(&error);
}

const Command STRIP_COMMAND = {
    .name = "strip",
    .operands = "SCENE... -o OUT.png",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "write a contact strip, to see an effect at a glance",
    .details =
        "Evenly spaced frames stand side by side on a backdrop. Each scene, variant, swept value, view, clip and "
        "seed is a row, unless OUT tells them apart with {scene}, {variant}, {value}, {view} or {seed}.",
    .example = "emberbake strip fire.yaml -o fire-strip.png --size 128x128 --backdrop dark,light",
    .run = run,
};
