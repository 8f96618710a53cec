#include "bake/batch.h"

#include "bake/map_warnings.h"
#include "bake/tape.h"
#include "base/embedded.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/version.h"
#include "import/find.h"
#include "scene/model/view.h"

#include <string.h>

enum { MOST_RUNS = 1000000 };

/* Telling the listener. */

bool batch_fail(Batch *batch, const Error *error)
{
    if (batch->listener->failed != NULL)
        batch->listener->failed(batch->listener->monitor.context, error);
    batch->has_failed = true;
    batch->halted = batch->halted || error->kind == ERROR_INTERRUPTED || interrupt_signal() != 0;
    return false;
}

bool batch_goes_on(Batch *batch)
{
    Error error;

    return monitor_check(batch->listener->monitor, &error) || batch_fail(batch, &error);
}

void batch_warn(const Batch *batch, StringList *warnings)
{
    for (size_t i = 0; batch->listener->warned != NULL && i < warnings->count; i++)
        batch->listener->warned(batch->listener->monitor.context, warnings->items[i]);
    string_list_free(warnings);
}

/* A file's variants and swept values share most of their warnings. Those that are new join `given`. */
static void warn_once(const Batch *batch, StringList *warnings, StringList *given)
{
    StringList fresh = {0};

    for (size_t i = 0; i < warnings->count; i++) {
        if (!string_list_contains(given, warnings->items[i])) {
            ARRAY_PUSH(&fresh, string_copy(warnings->items[i]));
            ARRAY_PUSH(given, string_copy(warnings->items[i]));
        }
    }
    batch_warn(batch, &fresh);
    string_list_free(warnings);
}

void batch_made(const Batch *batch, const char *format, ...)
{
    Text summary = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&summary, format, arguments);
    va_end(arguments);
    if (batch->listener->made != NULL)
        batch->listener->made(batch->listener->monitor.context, summary.data);
    text_free(&summary);
}

void batch_start_work(Batch *batch, size_t frames)
{
    batch_warn(batch, &batch->plan.warnings);
    if (batch->listener->planned != NULL)
        batch->listener->planned(batch->listener->monitor.context, frames);
}

/* Loading scenes. */

static OpenOptions opening_of(const Batch *batch)
{
    OpenOptions opening = request_opening(batch->request);

    opening.monitor = monitor_for_cancelling(batch->listener->monitor);
    return opening;
}

const Scene *batch_load_apart(const Batch *batch, SceneChoice choice, int seed, Error *error)
{
    return request_load(batch->request, opening_of(batch), choice, seed, NULL, error);
}

/* Choices are told apart by the addresses of their strings, which the batch made once for each. */
static const Scene *load(Batch *batch, SceneChoice choice, int seed, StringList *warnings, Error *error)
{
    const SceneChoice *held = &batch->loaded_choice;
    OpenOptions opening = opening_of(batch);

    if (batch->loaded != NULL && held->path == choice.path && held->variant == choice.variant &&
        held->value == choice.value && (batch->loaded_seed == seed || !batch->request->seeds.given))
        return batch->loaded;
    opening.scene.checks_variants = batch->checks_variants;
    scene_destroy(batch->loaded);
    batch->loaded = request_load(batch->request, opening, choice, seed, warnings, error);
    batch->loaded_choice = choice;
    batch->loaded_seed = seed;
    return batch->loaded;
}

/* Leaves the run's scene, not fitted, in `shown`. */
static bool show(Batch *batch, Run run, Error *error)
{
    const Scene *loaded = load(batch, run.summary->choice, run.seed, NULL, error);

    if (loaded != NULL)
        batch->shown = scene_in_shot(loaded, run.summary->shot);
    return loaded != NULL;
}

static bool open_device(Batch *batch, Error *error)
{
    if (batch->device == NULL)
        batch->device = device_create(batch->request->device, error);
    batch->halted = batch->device == NULL;
    return !batch->halted;
}

/* Fitting. */

static const Scene *open_fit_run(void *context, size_t index, int *frames, Error *error)
{
    Batch *batch = context;
    const Run run = batch->fit_runs.items[index];

    *frames = run.summary->frames;
    return show(batch, run, error) ? &batch->shown : NULL;
}

/* Only plain pictures of whole runs are of use again. */
double batch_fit_bytes(const Batch *batch)
{
    const BakeRequest *request = batch->request;
    bool is_plain = request->alpha == ALPHA_STRAIGHT && bake_request_pixels(request) == PIXELS_8BIT &&
                    request->maps == 0 && !request->sheet.motion_vectors;
    bool is_whole = !request->range.given && request->kind != BAKE_STRIPS;

    return request->fit && is_plain && is_whole ? cost_cache_bound() / 4 : 0;
}

static void forget_latest_fit(Batch *batch)
{
    if (batch->fit != NULL)
        fit_free_tapes(batch->fit);
    free(batch->fit_runs.items);
    batch->fit_runs = (Runs){0};
}

/* NULL unless fitting has left all the run's frames. */
static const Text *tape_of_fit(const Batch *batch, Run run)
{
    for (size_t i = 0; batch->fit != NULL && i < batch->fit->tapes.count; i++)
        if (batch->fit_runs.items[i].summary == run.summary && batch->fit_runs.items[i].seed == run.seed)
            return batch->fit->tapes.items[i].length > 0 ? &batch->fit->tapes.items[i] : NULL;
    return NULL;
}

/* A process that has started the driver can no longer be copied. */
bool batch_plan_workers(const Batch *batch, const Runs *runs, bool sends_frames, Tasks *tasks)
{
    return batch->device == NULL && tape_of_fit(batch, runs->items[runs->count - 1]) == NULL &&
           runs_plan_tasks(batch->request, runs, sends_frames, tasks);
}

/* It is worked out once for all the runs that share it. */
static const Fit *find_fit(Batch *batch, Run run, Error *error)
{
    uint64_t key = fit_groups_key(&batch->fit_groups, run);
    const Fit *known = hash_map_get(&batch->fits, key);
    if (known != NULL)
        return known;

    FitJob job = {open_fit_run, batch, .smallest = run.summary->size, .by_pixel = request_fits_by_pixel(batch->request),
                  .bytes_to_keep = batch_fit_bytes(batch)};
    StringList warnings = {0};

    forget_latest_fit(batch);
    batch->fit = arena_allocate(&batch->arena, 1, sizeof(Fit));
    batch->fit_runs = fit_groups_runs(&batch->fit_groups, run);
    job.runs = batch->fit_runs.count;
    FOR_EACH (const Run, member, &batch->fit_runs)
        job.smallest = (Extent){(int)maths_min(job.smallest.width, member->summary->size.width),
                                (int)maths_min(job.smallest.height, member->summary->size.height)};

    bool ok = batch->request->kind == BAKE_SCENES || /* importing needs no GL */
              batch_plan_workers(batch, &batch->fit_runs, false, &job.workers) || open_device(batch, error);
    job.drawing = batch_frame_job(batch, NULL, (FrameList){0});
    ok = ok && fit_find(&job, batch->fit, error);
    free(job.workers.needs);
    batch->halted |=
        !ok && job.workers.count > 0 && error->kind == ERROR_ENVIRONMENT && error->file[0] == '\0'; /* no driver */
    if (!ok)
        return NULL;
    fit_warn(batch->fit, run.summary->choice.path, &warnings);
    batch_warn(batch, &warnings);
    hash_map_add(&batch->fits, key, batch->fit);
    return batch->fit;
}

/* Running and drawing. */

Run batch_run(const Batch *batch, size_t index)
{
    size_t seeds = batch->run_count / batch->summaries.count;
    const RunSummary *summary = &batch->summaries.items[index / seeds];

    return (Run){summary, summary->seed + (int)(index % seeds)};
}

uint64_t batch_frame_inputs(const Batch *batch, Run run)
{
    uint64_t hash = hash_number(hash_number(batch->shared_inputs, run.summary->hash), (uint64_t)run.seed);

    hash = batch->shaders_read_progress ? hash_number(hash, (uint64_t)run.summary->frames) : hash;
    return batch->request->fit ? hash_number(hash, fit_groups_key(&batch->fit_groups, run)) : hash;
}

uint64_t batch_run_inputs(const Batch *batch, Run run)
{
    const int range[] = {run.summary->first_frame, run.summary->frame_count};

    return hash_bytes(batch_frame_inputs(batch, run), range, sizeof range);
}

bool batch_check_pattern(Batch *batch, const char *pattern, bool per_frame)
{
    TemplateValues values = run_values(batch_run(batch, 0));
    Error error;

    values.frame = per_frame ? 0 : -1;
    return template_check(pattern, values, &error) || batch_fail(batch, &error);
}

bool batch_owns(const Batch *batch, size_t index)
{
    Span shard = batch->request->shard;

    return index % (size_t)shard.last == (size_t)shard.first - 1;
}

const Scene *batch_open(Batch *batch, Run run)
{
    const Fit *fit = NULL;
    Error error;

    if (batch->halted)
        return NULL;
    if (batch->listener->opened != NULL)
        batch->listener->opened(batch->listener->monitor.context, run.summary->choice.name);
    if (batch->request->fit)
        fit = find_fit(batch, run, &error);
    if ((batch->request->fit && fit == NULL) || !show(batch, run, &error)) {
        batch_fail(batch, &error);
        return NULL;
    }
    if (fit != NULL)
        batch->shown.shot.framing = fit_framing(fit, &batch->shown);
    batch->open_run = run;
    return &batch->shown;
}

FrameJob batch_frame_job(const Batch *batch, const Scene *scene, FrameList frames)
{
    FrameJob job = request_frame_job(batch->request, scene, batch->device, &batch->shaders, batch->listener->monitor);

    job.frames = frames;
    job.cache = batch->reuses_simulations ? batch->cache : NULL;
    return job;
}

bool batch_draw(Batch *batch, FrameJob job, Sink *sink)
{
    bool is_as_fitted =
        job.options.alpha == ALPHA_STRAIGHT && job.frames.count == (size_t)batch->open_run.summary->frames;
    const Text *fitted = is_as_fitted ? tape_of_fit(batch, batch->open_run) : NULL;
    const Text *tape = fitted != NULL ? fitted : batch->tape;
    StringList warnings = {0};
    Error error;

    if (tape == NULL && !open_device(batch, &error))
        return batch_fail(batch, &error);
    job.device = batch->device;
    job.warnings = &warnings;
    job.frame_done = tape != NULL && fitted == NULL ? NULL : batch->listener->drew_frame; /* a worker counts its own */
    job.context = batch->listener->monitor.context;
    if (batch->blank_tape != NULL) {
        if (fitted == NULL)
            tape_record(job, batch->blank_tape);
        string_list_free(&warnings);
        return false;
    }

    bool ok = tape != NULL ? tape_play(tape, &job, sink, &error) : frame_loop_run(&job, sink, &error);
    batch_warn(batch, &warnings);
    return ok ? batch_goes_on(batch) : batch_fail(batch, &error);
}

/* Listing the runs. */

/* The files that it names are found once, for all of its variants and swept values, so that no output replaces one. */
static void add_broken_scene(Batch *batch, SceneChoice choice, const Error *error)
{
    const Sweep *sweep = &batch->request->sweep;
    OpenOptions opening = opening_of(batch);
    Overrides overrides = {0};

    batch_fail(batch, error);
    ARRAY_PUSH(&batch->broken, choice);
    if (batch->broken.count > 1 && batch->broken.items[batch->broken.count - 2].path == choice.path)
        return;

    FOR_EACH (const Override, override, &batch->request->overrides)
        ARRAY_PUSH(&overrides, *override);
    for (size_t i = 0; i < sweep->values.count; i++) {
        char *assignment = string_printf("%s=%s", sweep->key, sweep->values.items[i]);

        ARRAY_PUSH(&overrides, (Override){arena_adopt(&batch->arena, assignment), "--sweep"});
    }
    opening.scene.overrides = overrides.items;
    opening.scene.override_count = overrides.count;
    output_plan_add_broken_scene(&batch->plan, choice.path, &opening);
    free(overrides.items);
}

/* A seed cannot mend a scene, or change its size, length or files, so the first stands for all. */
static void add_scene(Batch *batch, SceneChoice choice, StringList *given)
{
    const BakeRequest *request = batch->request;
    StringList warnings = {0};
    const SummaryJob job = {request, batch->listener->monitor, request->kind != BAKE_NOTHING ? batch->cache : NULL,
                            &batch->arena, &warnings};
    Error error;
    const Scene *scene = load(batch, choice, request->seeds.first, &warnings, &error);

    for (size_t i = 0; scene != NULL && i < scene->inputs.count; i++)
        output_plan_add_input(&batch->plan, scene->inputs.items[i]);
    if (scene != NULL)
        maps_warn(scene, request->maps, &warnings);
    if (scene != NULL && bake_request_pixels(request) == PIXELS_HALF_FLOAT)
        half_floats_warn(scene, &warnings);
    warn_once(batch, &warnings, given); /* before any long run */

    bool ok = scene != NULL && run_summaries_add(&job, choice, scene, &batch->summaries, &error);
    warn_once(batch, &warnings, given);
    if (!ok)
        add_broken_scene(batch, choice, &error);
}

static void add_file(Batch *batch, const char *path)
{
    const StringList *values = &batch->request->sweep.values;
    SceneChoice choice = {.path = arena_string(&batch->arena, path),
                          .name = arena_adopt(&batch->arena, path_stem(path))};
    StringList variants = {0};
    StringList given = {0};
    Error error;

    output_plan_add_input(&batch->plan, choice.path);
    if (!request_list_variants(batch->request, path, &variants, &error)) {
        add_broken_scene(batch, choice, &error);
        return;
    }
    for (size_t i = 0; i < variants.count + (variants.count == 0); i++) {
        choice.variant = variants.count > 0 ? arena_string(&batch->arena, variants.items[i]) : NULL;
        for (size_t k = 0; k < values->count + (values->count == 0) && !batch->halted; k++) {
            choice.value = values->count > 0 ? values->items[k] : NULL;
            add_scene(batch, choice, &given);
        }
    }
    string_list_free(&variants);
    string_list_free(&given);
}

static void note_shared_inputs(Batch *batch)
{
    uint64_t hash = hash_string(bake_request_hash(batch->request), EMBERBAKE_VERSION);

    for (const EmbeddedFile *dialect = EMBEDDED_DIALECTS; dialect->name != NULL; dialect++)
        hash = hash_string(hash, dialect->text);
    for (const EmbeddedFile *shader = EMBEDDED_SHADERS; shader->name != NULL; shader++)
        hash = hash_string(hash, shader_set_built_in(&batch->shaders, shader->name).text);
    FOR_EACH (const Replacement, replacement, &batch->shaders.replacements) {
        output_plan_add_input(&batch->plan, replacement->shader.name);
        if (embedded_find(EMBEDDED_SHADERS, replacement->replaces) == NULL)
            hash = hash_string(hash, replacement->shader.text);
    }
    batch->shared_inputs = hash;
    batch->shaders_read_progress = shader_set_mentions(&batch->shaders, "u_progress");
}

static void warn_of_idle_options(const Batch *batch)
{
    const BakeRequest *request = batch->request;
    const char *idle = request->import.texture != NULL         ? "--texture"
                       : request->import.y_axis != Y_AXIS_AUTO ? "--y-axis"
                       : request->import.engine != ENGINE_AUTO ? "--engine"
                                                               : NULL;
    StringList warnings = {0};
    bool has_variants = false;

    FOR_EACH (const RunSummary, summary, &batch->summaries) {
        idle = summary->is_imported ? NULL : idle;
        has_variants |= summary->choice.variant != NULL;
    }
    if (idle != NULL && batch->summaries.count > 0)
        string_list_warn(&warnings, (Place){.file = idle},
                         "it has no effect, as it is only for other tools' files; for a scene, use --set");
    if (variants_are_chosen(&request->variants) && !has_variants && batch->summaries.count > 0)
        string_list_warn(&warnings, (Place){.file = "--variant"}, "it has no effect, as no scene has 'variants'");
    if (request->flip_green && !request->sheet.motion_vectors && !maps_have_green(request->maps))
        string_list_warn(&warnings, (Place){.file = "--flip-green"},
                         "it has no effect without --motion-vectors, or a normal, distortion or motion map");
    batch_warn(batch, &warnings);
}

static bool check_run_count(double runs, Error *error)
{
    return runs <= MOST_RUNS ||
           FAIL_INPUT(error, "%.0f runs are past the limit of %d; use fewer seeds or values", runs, MOST_RUNS);
}

static char *advice_on_names(const BakeRequest *request)
{
    return string_printf("tell them apart with {scene}, {seed}%s%s%s%s in -o",
                         variants_are_chosen(&request->variants) ? ", {variant}" : "",
                         request->sweep.key != NULL ? ", {value}" : "", request->views > 0 ? ", {view}" : "",
                         request->kind == BAKE_FRAMES ? ", {frame}" : "");
}

bool batch_begin(Batch *batch)
{
    const BakeRequest *request = batch->request;
    double seeds = (double)request->seeds.last - request->seeds.first + 1;
    StringList paths = {0};
    Error error;

    if (!bake_request_check(request, &error))
        return batch_fail(batch, &error);
    batch->cache = simulation_cache_create(cost_cache_bound());
    batch->plan.overwrite = request->overwrite;
    batch->plan.advice = arena_adopt(&batch->arena, advice_on_names(request));
    for (size_t i = 0; i < request->inputs.count; i++)
        if (!scenes_find(request->inputs.items[i], false, &paths, &error))
            batch_fail(batch, &error);

    double runs_of_a_file = maths_max((double)request->sweep.values.count, 1) * maths_max(request->views, 1) * seeds;
    bool ok = (request->shaders == NULL || shader_set_load(&batch->shaders, request->shaders, &error)) &&
              check_run_count((double)paths.count * runs_of_a_file, &error);
    if (!ok)
        batch_fail(batch, &error);

    note_shared_inputs(batch);
    for (size_t i = 0; ok && i < paths.count && !batch->halted; i++)
        add_file(batch, paths.items[i]);
    warn_of_idle_options(batch);
    if (check_run_count((double)batch->summaries.count * seeds, &error)) /* now with the variants and the clips */
        batch->run_count = batch->summaries.count * (size_t)seeds;
    else
        batch_fail(batch, &error);
    if (request->fit)
        batch->fit_groups = fit_groups_find(request, &batch->summaries, &batch->arena);
    string_list_free(&paths);
    return batch->run_count > 0 && !batch->halted;
}

bool batch_end(Batch *batch)
{
    free(batch->summaries.items);
    free(batch->broken.items);
    forget_latest_fit(batch);
    hash_map_free(&batch->fits);
    output_plan_free(&batch->plan);
    scene_destroy(batch->loaded);
    simulation_cache_destroy(batch->cache);
    device_destroy(batch->device);
    shader_set_free(&batch->shaders);
    arena_free(&batch->arena);
    return !batch->has_failed;
}

bool bake_run(const BakeRequest *request, const BakeListener *listener)
{
    static void (*const bake[BAKE_KIND_COUNT])(Batch * batch) = {[BAKE_FRAMES] = bake_frames,
                                                                 [BAKE_SHEETS] = bake_sheets,
                                                                 [BAKE_VIDEOS] = bake_videos,
                                                                 [BAKE_STRIPS] = bake_strips,
                                                                 [BAKE_SCENES] = bake_scenes};
    Batch batch = {.request = request, .listener = listener};

    if (batch_begin(&batch) && request->kind != BAKE_NOTHING)
        bake[request->kind](&batch);
    return batch_end(&batch);
}
