/* BAKE_FRAMES: a file for each frame and each of its maps, or raw pixels on standard output. */
#include "bake/schedule.h"
#include "base/path.h"
#include "export/files/frame_files.h"
#include "export/files/stamp.h"
#include "export/sink.h"

#include <string.h>

/* The output names the files if it has {frame} or ends in .png or .exr; otherwise it is their folder. */
static const char *choose_pattern(Batch *batch)
{
    const BakeRequest *request = batch->request;

    if (strstr(request->output, "{frame}") != NULL || path_has_extension(request->output, ".png") ||
        bake_request_pixels(request) == PIXELS_HALF_FLOAT)
        return request->output;

    char *name = arena_adopt(&batch->arena,
                             string_printf("{scene}%s%s%s%s_{frame}.png",
                                           variants_are_chosen(&request->variants) ? "_{variant}" : "",
                                           request->sweep.key != NULL ? "_{value}" : "",
                                           request->views > 0 ? "_{view}" : "", request->seeds.given ? "_{seed}" : ""));
    return arena_adopt(&batch->arena, path_join(request->output, name));
}

/* The frames of one run that are to be written now. */
typedef struct {
    size_t run_index;
    Run run;
    FrameList frames;
} Work;

typedef struct {
    Batch *batch;
    const char *pattern;
    ARRAY(Work) work; /* none is empty */
    size_t frame_count;
} Job;

static Sequence sequence_of(const Job *job, Run run)
{
    return (Sequence){job->pattern, run_values(run), batch_frame_inputs(job->batch, run),
                      job->batch->request->flip_green};
}

static bool is_written(const Job *job, MapKind map)
{
    return map == MAP_NONE || map_set_has(job->batch->request->maps, map);
}

static bool is_current(const Job *job, Run run, int frame, MapKind map)
{
    const Sequence sequence = sequence_of(job, run);
    char *path = sequence_path(&sequence, frame, map);
    bool matches = stamp_matches(path, sequence_stamp(&sequence, frame, map));

    free(path);
    return matches;
}

static bool all_are_current(const Job *job, Run run, int frame)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (is_written(job, map) && !is_current(job, run, frame, map))
            return false;
    return true;
}

/* `frames` gets the frame if it is to be written now; it is NULL if the frame is another shard's. */
static bool plan_frame(Job *job, Run run, int frame, FrameList *frames, Error *error)
{
    Batch *batch = job->batch;
    const Sequence sequence = sequence_of(job, run);
    bool is_piped = bake_request_is_piped(batch->request);
    bool writes = frames != NULL && (is_piped || !batch->request->skip_existing || !all_are_current(job, run, frame));
    bool ok = true;

    for (MapKind map = 0; ok && !is_piped && map < MAP_COUNT; map++) {
        if (!is_written(job, map))
            continue;

        char *path = sequence_path(&sequence, frame, map);
        ok = writes
                 ? output_plan_add(&batch->plan, &(Output){path, run.summary->choice.path, .kind = OUTPUT_IMAGE}, error)
                 : output_plan_reserve(&batch->plan, path, run.summary->choice.path, error);
        free(path);
    }
    if (writes)
        ARRAY_PUSH(frames, frame);
    return ok;
}

/* `first_output` counts the frames of the runs before this one. Of other shards' frames only the first two are named:
 * if two runs or two frames would share a name, so would those. */
static bool plan_run(Job *job, size_t index, size_t first_output, Error *error)
{
    const Batch *batch = job->batch;
    const Span shard = batch->request->shard;
    Run run = batch_run(batch, index);
    int first_owned = (shard.first - 1 + shard.last - (int)(first_output % (size_t)shard.last)) % shard.last;
    Work work = {.run_index = index, .run = run};
    bool ok = true;

    for (int i = 0; ok && i < 2 && i < run.summary->frame_count; i++)
        ok = batch_owns(batch, first_output + (size_t)i) ||
             plan_frame(job, run, run.summary->first_frame + i, NULL, error);
    for (int i = first_owned; ok && i < run.summary->frame_count; i += shard.last)
        ok = plan_frame(job, run, run.summary->first_frame + i, &work.frames, error);

    job->frame_count += work.frames.count;
    if (work.frames.count > 0)
        ARRAY_PUSH(&job->work, work);
    return ok;
}

static bool plan_frames(Job *job)
{
    size_t outputs = 0;
    Error error;

    for (size_t i = 0; i < job->batch->run_count; i++) {
        if (!batch_goes_on(job->batch))
            return false;
        if (!plan_run(job, i, outputs, &error))
            return batch_fail(job->batch, &error);
        outputs += (size_t)batch_run(job->batch, i).summary->frame_count;
    }
    return true;
}

static void warn_of_tail(Job *job, Run run, const FrameList *tail)
{
    char *first = template_expand_frame(job->pattern, run_values(run), tail->items[0]);
    char *last = template_expand_frame(job->pattern, run_values(run), tail->items[tail->count - 1]);
    StringList *warnings = &job->batch->plan.warnings;

    if (tail->count == 1)
        string_list_warn(warnings, (Place){.file = first},
                         "left from a longer run, as the scene ends at frame %d; remove it", run.summary->frames - 1);
    else
        string_list_warn(
            warnings, (Place){.file = first},
            "the %zu frames from this to %s are left from a longer run, as the scene ends at frame %d; remove them",
            tail->count, last, run.summary->frames - 1);
    free(last);
    free(first);
}

static void check_neighbour(Job *job, Run run, int frame)
{
    char *path = template_expand_frame(job->pattern, run_values(run), frame);

    if (!is_current(job, run, frame, MAP_NONE))
        string_list_warn(&job->batch->plan.warnings, (Place){.file = path},
                         "outside --range, and made from other inputs, so the sequence is mixed; render it again too");
    free(path);
}

/* Maps that were not asked for this time may well be right all the same. The first frame's stand for all. */
static void warn_of_stale_maps(Job *job, Run run)
{
    const Sequence sequence = sequence_of(job, run);
    Sequence flipped = sequence;
    int frame = run.summary->first_frame;

    flipped.flip_green = !sequence.flip_green;
    for (MapKind map = MAP_NONE + 1; map < MAP_COUNT; map++) {
        char *path = sequence_path(&sequence, frame, map);

        if (!map_set_has(job->batch->request->maps, map) && image_file_inspect(path).is_ours &&
            !is_current(job, run, frame, map) && !stamp_matches(path, sequence_stamp(&flipped, frame, map)))
            string_list_warn(&job->batch->plan.warnings, (Place){.file = path},
                             "left from a run with other inputs, so it no longer goes with its frame; add `--maps %s`, "
                             "or remove those maps",
                             MAPS[map].asked_as);
        free(path);
    }
}

/* Names the frames that would be played with the run's, though they are not of it. */
static void warn_of_leftovers(Job *job, Run run, FolderCache *cache)
{
    const RunSummary *summary = run.summary;
    FrameList found = {0};
    FrameList tail = {0};
    int before = -1;
    int after = -1;

    frames_on_disk(cache, job->pattern, run_values(run), &found);
    FOR_EACH (const int, frame, &found) {
        char *path = template_expand_frame(job->pattern, run_values(run), *frame);

        if (*frame < summary->first_frame)
            before = *frame;
        else if (*frame >= summary->frames && !output_plan_has(&job->batch->plan, path))
            ARRAY_PUSH(&tail, *frame);
        else if (*frame < summary->frames && *frame >= summary->first_frame + summary->frame_count && after < 0)
            after = *frame;
        free(path);
    }
    if (before >= 0)
        check_neighbour(job, run, before);
    if (after >= 0)
        check_neighbour(job, run, after);
    if (tail.count > 0)
        warn_of_tail(job, run, &tail);
    warn_of_stale_maps(job, run);
    free(tail.items);
    free(found.items);
}

/* A shard looks only at the runs that it has work in. */
static void warn_of_all_leftovers(Job *job)
{
    bool is_whole = job->batch->request->shard.last == 1;
    FolderCache cache = {0};

    for (size_t i = 0; i < (is_whole ? job->batch->run_count : job->work.count); i++)
        warn_of_leftovers(job, batch_run(job->batch, is_whole ? i : job->work.items[i].run_index), &cache);
    folder_cache_free(&cache);
}

/* Of the runs that come between the work with this index and the work before it. */
static void tell_of_finished_runs(const Job *job, size_t index)
{
    size_t end = index < job->work.count ? job->work.items[index].run_index : job->batch->run_count;

    for (size_t i = index > 0 ? job->work.items[index - 1].run_index + 1 : 0; i < end && !job->batch->halted; i++)
        batch_made(job->batch, "%s: no frames left to write", batch_run(job->batch, i).summary->choice.name);
}

static void render_run(void *context, size_t index)
{
    const Job *job = context;
    Batch *batch = job->batch;
    const Run run = job->work.items[index].run;
    const FrameList frames = job->work.items[index].frames;

    tell_of_finished_runs(job, index);

    bool is_piped = bake_request_is_piped(batch->request);
    Sink *sink =
        is_piped ? raw_sink_create() : file_sink_create(sequence_of(job, run), bake_request_threads(batch->request));
    char *first = template_expand_frame(job->pattern, run_values(run), frames.items[0]);
    const Scene *scene = batch_open(batch, run);
    Error error;

    if (scene != NULL && batch_draw(batch, batch_frame_job(batch, scene, frames), sink) &&
        (sink_finish(sink, &error) || batch_fail(batch, &error)))
        batch_made(batch, "%s: %zu frame%s, from %s", run.summary->choice.name, frames.count,
                   frames.count == 1 ? "" : "s", first);
    else
        batch->halted = batch->halted || is_piped; /* the stream would be out of step */
    sink_destroy(sink);
    free(first);
}

static void render_runs(Job *job)
{
    OutputSchedule schedule = {job->batch, render_run, .context = job};

    FOR_EACH (const Work, work, &job->work)
        ARRAY_PUSH(&schedule.outputs, (OutputRuns){&work->run, .run_count = 1});
    schedule_outputs(&schedule, job->frame_count);
    tell_of_finished_runs(job, job->work.count);
}

void bake_frames(Batch *batch)
{
    Job job = {.batch = batch, .pattern = choose_pattern(batch)};

    if (batch_check_pattern(batch, job.pattern, true) && plan_frames(&job)) {
        if (!bake_request_is_piped(batch->request))
            warn_of_all_leftovers(&job);
        render_runs(&job);
    }
    FOR_EACH (Work, work, &job.work)
        free(work->frames.items);
    free(job.work.items);
}
