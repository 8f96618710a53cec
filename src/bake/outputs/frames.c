#include "bake/batch.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/path.h"
#include "export/files/frame_files.h"
#include "export/files/stamp.h"
#include "export/sink.h"

#include <string.h>
#include <unistd.h>

/* OUT names the files if it has {frame} or ends in .png or .exr; otherwise it is their folder. */
static const char *choose_pattern(Batch *batch)
{
    const Options *options = batch->options;

    if (strstr(options->output, "{frame}") != NULL || path_has_extension(options->output, ".png") ||
        batch->images.pixels == PIXELS_HALF_FLOAT)
        return options->output;

    char *name = arena_adopt(&batch->arena,
                             string_printf("{scene}%s%s%s%s_{frame}.png", options->variants != NULL ? "_{variant}" : "",
                                           options->sweep != NULL ? "_{value}" : "",
                                           options->views > 0 ? "_{view}" : "", options->seeds.given ? "_{seed}" : ""));
    return arena_adopt(&batch->arena, path_join(options->output, name));
}

/* The frames of one take that this run is to write. */
typedef struct {
    size_t take_index;
    FrameList frames;
} Work;

typedef struct {
    Batch batch;
    const char *pattern;
    ARRAY(Work) work; /* none is empty */
    size_t frame_count;
} Job;

static Sequence sequence_of(const Job *job, Take take)
{
    const Batch *batch = &job->batch;
    uint64_t inputs =
        hash_number(hash_number(batch_frame_inputs(batch, take), batch->options->alpha), batch->images.pixels);

    return (Sequence){job->pattern, take_values(take), inputs, batch->options->flip_green};
}

static bool is_written(const Job *job, MapKind map)
{
    return map == MAP_NONE || map_set_has(job->batch.images.maps, map);
}

static bool is_current(const Job *job, Take take, int frame, MapKind map)
{
    const Sequence sequence = sequence_of(job, take);
    char *path = sequence_path(&sequence, frame, map);
    bool matches = stamp_matches(path, sequence_stamp(&sequence, frame, map));

    free(path);
    return matches;
}

static bool all_are_current(const Job *job, Take take, int frame)
{
    for (MapKind map = 0; map < MAP_COUNT; map++)
        if (is_written(job, map) && !is_current(job, take, frame, map))
            return false;
    return true;
}

/* `frames` gets the frame if this run is to write it; it is NULL if the frame is another shard's. */
static bool plan_frame(Job *job, Take take, int frame, FrameList *frames, Error *error)
{
    Batch *batch = &job->batch;
    const Sequence sequence = sequence_of(job, take);
    bool is_piped = batch_writes_to_pipe(batch);
    bool writes = frames != NULL && (is_piped || !batch->options->skip_existing || !all_are_current(job, take, frame));
    bool ok = true;

    for (MapKind map = 0; ok && !is_piped && map < MAP_COUNT; map++) {
        if (!is_written(job, map))
            continue;

        char *path = sequence_path(&sequence, frame, map);
        ok = writes ? output_plan_add(&batch->plan, &(Output){path, take.scene->path, .kind = OUTPUT_IMAGE}, error)
                    : output_plan_reserve(&batch->plan, path, take.scene->path, error);
        free(path);
    }
    if (writes)
        ARRAY_PUSH(frames, frame);
    return ok;
}

/* `first_output` counts the frames of the takes before this one. Of other shards' frames only the first two are named:
 * if two takes or two frames would share a name, so would those. */
static bool plan_take(Job *job, size_t index, size_t first_output, Error *error)
{
    const Batch *batch = &job->batch;
    const Span shard = batch->options->shard;
    Take take = batch_take(batch, index);
    int first_owned = (shard.first - 1 + shard.last - (int)(first_output % (size_t)shard.last)) % shard.last;
    Work work = {.take_index = index};
    bool ok = true;

    for (int i = 0; ok && i < 2 && i < take.scene->frame_count; i++)
        ok = batch_owns(batch, first_output + (size_t)i) ||
             plan_frame(job, take, take.scene->first_frame + i, NULL, error);
    for (int i = first_owned; ok && i < take.scene->frame_count; i += shard.last)
        ok = plan_frame(job, take, take.scene->first_frame + i, &work.frames, error);

    job->frame_count += work.frames.count;
    if (work.frames.count > 0)
        ARRAY_PUSH(&job->work, work);
    return ok;
}

static bool plan_frames(Job *job)
{
    size_t outputs = 0;
    Error error;

    for (size_t i = 0; i < job->batch.take_count; i++) {
        if (!plan_take(job, i, outputs, &error))
            return batch_fail(&job->batch, &error);
        outputs += (size_t)batch_take(&job->batch, i).scene->frame_count;
    }
    return true;
}

static void warn_of_tail(Job *job, Take take, const FrameList *tail)
{
    char *first = template_expand_frame(job->pattern, take_values(take), tail->items[0]);
    char *last = template_expand_frame(job->pattern, take_values(take), tail->items[tail->count - 1]);
    StringList *warnings = &job->batch.plan.warnings;

    if (tail->count == 1)
        string_list_warn(warnings, (Place){.file = first},
                         "left from a longer run, as the scene ends at frame %d; remove it", take.scene->frames - 1);
    else
        string_list_warn(
            warnings, (Place){.file = first},
            "the %zu frames from this to %s are left from a longer run, as the scene ends at frame %d; remove them",
            tail->count, last, take.scene->frames - 1);
    free(last);
    free(first);
}

static void check_neighbour(Job *job, Take take, int frame)
{
    char *path = template_expand_frame(job->pattern, take_values(take), frame);

    if (!is_current(job, take, frame, MAP_NONE))
        string_list_warn(&job->batch.plan.warnings, (Place){.file = path},
                         "outside --range, and made from other inputs, so the sequence is mixed; render it again too");
    free(path);
}

/* Maps that were not asked for this time may well be right all the same. The first frame's stand for all. */
static void warn_of_stale_maps(Job *job, Take take)
{
    const Sequence sequence = sequence_of(job, take);
    Sequence flipped = sequence;
    int frame = take.scene->first_frame;

    flipped.flip_green = !sequence.flip_green;
    for (MapKind map = MAP_NONE + 1; map < MAP_COUNT; map++) {
        char *path = sequence_path(&sequence, frame, map);

        if (!map_set_has(job->batch.images.maps, map) && image_file_inspect(path).is_ours &&
            !is_current(job, take, frame, map) && !stamp_matches(path, sequence_stamp(&flipped, frame, map)))
            string_list_warn(&job->batch.plan.warnings, (Place){.file = path},
                             "left from a run with other inputs, so it no longer goes with its frame; add `--maps %s`, "
                             "or remove those maps",
                             MAPS[map].asked_as);
        free(path);
    }
}

/* Names the frames that would be played with the take's, though they are not of it. */
static void warn_of_leftovers(Job *job, Take take, FolderCache *cache)
{
    const SceneSummary *scene = take.scene;
    FrameList found = {0};
    FrameList tail = {0};
    int before = -1;
    int after = -1;

    frames_on_disk(cache, job->pattern, take_values(take), &found);
    FOR_EACH (const int, frame, &found) {
        char *path = template_expand_frame(job->pattern, take_values(take), *frame);

        if (*frame < scene->first_frame)
            before = *frame;
        else if (*frame >= scene->frames && !output_plan_has(&job->batch.plan, path))
            ARRAY_PUSH(&tail, *frame);
        else if (*frame < scene->frames && *frame >= scene->first_frame + scene->frame_count && after < 0)
            after = *frame;
        free(path);
    }
    if (before >= 0)
        check_neighbour(job, take, before);
    if (after >= 0)
        check_neighbour(job, take, after);
    if (tail.count > 0)
        warn_of_tail(job, take, &tail);
    warn_of_stale_maps(job, take);
    free(tail.items);
    free(found.items);
}

/* A shard looks only at the takes that it has work in. */
static void warn_of_all_leftovers(Job *job)
{
    bool is_whole = job->batch.options->shard.last == 1;
    FolderCache cache = {0};

    for (size_t i = 0; i < (is_whole ? job->batch.take_count : job->work.count); i++)
        warn_of_leftovers(job, batch_take(&job->batch, is_whole ? i : job->work.items[i].take_index), &cache);
    folder_cache_free(&cache);
}

static void render_take(Job *job, Take take, FrameList frames)
{
    Batch *batch = &job->batch;
    Sink *sink = batch_writes_to_pipe(batch)
                     ? raw_sink_create()
                     : file_sink_create(sequence_of(job, take), options_threads(batch->options));
    char *first = template_expand_frame(job->pattern, take_values(take), frames.items[0]);
    Error error;

    if (batch_render(batch, take, frames, batch->options->alpha, sink, NULL, NULL) &&
        (sink_finish(sink, &error) || batch_fail(batch, &error)))
        batch_say(batch, "%s: %zu frame%s, from %s\n", take.scene->name, frames.count, frames.count == 1 ? "" : "s",
                  first);
    else
        batch->halted = batch->halted || batch_writes_to_pipe(batch); /* the stream would be out of step */
    sink_destroy(sink);
    free(first);
}

static void render_takes(Job *job)
{
    Batch *batch = &job->batch;

    batch_start_work(batch, job->frame_count);
    for (size_t i = 0, done = 0; i < batch->take_count && !batch->halted; i++) {
        if (done < job->work.count && job->work.items[done].take_index == i)
            render_take(job, batch_take(batch, i), job->work.items[done++].frames);
        else
            batch_say(batch, "%s: no frames left to write\n", batch_take(batch, i).scene->name);
    }
}

static bool check_output(const char *output, Error *error)
{
    static const char *const others[] = {".jpg", ".jpeg", ".tga",  ".bmp", ".tif",  ".tiff",
                                         ".gif", ".webp", ".apng", ".mp4", ".webm", ".mov"};

    if (string_equal(output, "-") && isatty(STDOUT_FILENO))
        return FAIL_INPUT(error,
                          "-o - writes raw pixels, and standard output is a terminal; pipe it to a program or a file");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (path_has_extension(output, others[i]) && !file_is_folder(output))
            return FAIL_INPUT(error,
                              "%s: render writes PNG frames, or OpenEXR; give a folder, or a .png or .exr name, or use "
                              "`emberbake video`",
                              output);
    return true;
}

static bool check_images(const Options *options, Error *error)
{
    ImageOptions images;

    if (!image_options_read(options, &images, error))
        return false;
    if (map_set_has(images.maps, MAP_MOTION))
        return FAIL_INPUT(
            error, "--maps motion needs one scale for all frames, and metadata to hold it; use `emberbake sheet`");
    return !string_equal(options->output, "-") || (images.maps == 0 && images.pixels == PIXELS_8BIT) ||
           FAIL_INPUT(error, "-o - writes only the colour, in 8 bits; remove %s, or write files",
                      images.maps != 0 ? "--maps" : "--bits");
}

static int run(const Options *options)
{
    Job job = {0};
    Error error;

    if (!check_output(options->output, &error) || !check_images(options, &error))
        return console_fail(&error);

    if (batch_begin(&job.batch, options)) {
        job.pattern = choose_pattern(&job.batch);
        if (batch_check_pattern(&job.batch, job.pattern, true) && plan_frames(&job)) {
            if (!batch_writes_to_pipe(&job.batch))
                warn_of_all_leftovers(&job);
            render_takes(&job);
        }
    }
    FOR_EACH (Work, work, &job.work)
        free(work->frames.items);
    free(job.work.items);
    return batch_end(&job.batch);
}

const Command RENDER_COMMAND = {
    .name = "render",
    .operands = "SCENE... -o OUT",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .needs_output = true,
    .summary = "write PNG or OpenEXR frames",
    .details = "OUT is a folder, which gets <scene>_0000.png and on, or a template with {scene}, {variant}, {value}, "
               "{view}, {seed} and {frame}. "
               "A template that ends in .exr gives OpenEXR. With -o - the frames go to standard output as raw RGBA, "
               "top row first. "
               "A SCENE that is a folder means every scene under it.",
    .example = "emberbake render fountain.yaml -o frames --size 256x256 --set emitters.water.size=0.1",
    .run = run,
};
