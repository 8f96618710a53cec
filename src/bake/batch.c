#include "bake/batch.h"

#include "bake/map_warnings.h"
#include "bake/summaries.h"
#include "base/embedded.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "import/find.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_TAKES = 1000000 };

bool batch_fail(Batch *batch, const Error *error)
{
    progress_hide(&batch->progress);
    batch->exit_code = exit_code_worst(batch->exit_code, console_fail(error));
    batch->halted = batch->halted || interrupt_signal() != 0;
    return false;
}

void batch_say(Batch *batch, const char *format, ...)
{
    va_list arguments;

    if (batch->options->quiet || batch_writes_to_pipe(batch))
        return;
    progress_hide(&batch->progress);
    va_start(arguments, format);
    console_vsay(stdout, format, arguments);
    va_end(arguments);
    fflush(stdout);
}

void batch_warn(Batch *batch, StringList *warnings)
{
    if (warnings->count > 0)
        progress_hide(&batch->progress);
    console_warn(warnings);
}

Take batch_take(const Batch *batch, size_t index)
{
    size_t seeds = batch->take_count / batch->scenes.count;
    const SceneSummary *scene = &batch->scenes.items[index / seeds];

    return (Take){scene, scene->seed + (int)(index % seeds)};
}

uint64_t batch_frame_inputs(const Batch *batch, Take take)
{
    uint64_t hash = hash_number(hash_number(batch->drawing_hash, take.scene->hash), (uint64_t)take.seed);

    hash = batch->shaders_read_progress ? hash_number(hash, (uint64_t)take.scene->frames) : hash;
    return batch->options->fit ? hash_number(hash, fitting_hash(&batch->fitting, take)) : hash;
}

uint64_t batch_take_inputs(const Batch *batch, Take take)
{
    const int range[] = {take.scene->first_frame, take.scene->frame_count};

    return hash_bytes(batch_frame_inputs(batch, take), range, sizeof range);
}

static bool open_device(Batch *batch, Error *error)
{
    if (batch->device == NULL)
        batch->device = device_create(batch->options->device, error);
    batch->halted = batch->device == NULL;
    return !batch->halted;
}

static const ShaderSet *edited_shaders(const Batch *batch)
{
    return batch->options->shaders != NULL ? &batch->shaders : NULL;
}

static bool fit_scene(Batch *batch, Take take, Error *error)
{
    if (batch->options->command != COMMAND_IMPORT && !open_device(batch, error)) /* importing needs no GL */
        return false;

    const FitJob job = {.device = batch->device,
                        .shaders = edited_shaders(batch),
                        .threads = options_threads(batch->options),
                        .monitor = progress_warm_up_listener(&batch->progress)};
    StringList warnings = {0};
    const Fit *fit = fitting_find(&batch->fitting, take, job, &warnings, error);

    batch_warn(batch, &warnings);
    if (fit != NULL)
        fit_apply(fit, batch->scene);
    return fit != NULL;
}

static bool open_scene(Batch *batch, Take take, StringList *warnings, Error *error)
{
    scene_destroy(batch->scene);
    batch->open_take = (Take){0};
    batch->scene = take_open(batch->options, take, warnings, error);
    return batch->scene != NULL;
}

const Scene *batch_open(Batch *batch, Take take)
{
    Error error;

    if (batch->halted)
        return NULL;
    batch->progress.label = take.scene->name;
    if (batch->open_take.scene == take.scene && batch->open_take.seed == take.seed)
        return batch->scene;

    if (!open_scene(batch, take, NULL, &error) || (batch->options->fit && !fit_scene(batch, take, &error))) {
        batch_fail(batch, &error);
        return NULL;
    }
    batch->open_take = take;
    return batch->scene;
}

/* The files that it names are found once, for all of its variants and swept values. */
static void add_broken_scene(Batch *batch, SceneSummary summary, const Error *error)
{
    const Options *options = batch->options;
    OpenOptions opening = options_for_opening(options);
    ARRAY(Override) overrides = {0};

    batch_fail(batch, error);
    ARRAY_PUSH(&batch->broken, summary);
    if (batch->broken.count > 1 && batch->broken.items[batch->broken.count - 2].path == summary.path)
        return;

    FOR_EACH (const Override, override, &options->overrides)
        ARRAY_PUSH(&overrides, *override);
    for (size_t i = 0; i < batch->swept_values.count; i++) {
        char *assignment =
            string_printf("%.*s=%s", (int)strcspn(options->sweep, "="), options->sweep, batch->swept_values.items[i]);

        ARRAY_PUSH(&overrides, (Override){arena_adopt(&batch->arena, assignment), "--sweep"});
    }
    opening.scene.overrides = overrides.items;
    opening.scene.override_count = overrides.count;
    output_plan_add_broken_scene(&batch->plan, summary.path, &opening);
    free(overrides.items);
}

/* A seed cannot mend a scene, or change its size, length or files, so the first stands for all. */
static void add_scene(Batch *batch, SceneSummary summary, StringList *shown)
{
    const Options *options = batch->options;
    StringList warnings = {0};
    const SummaryJob job = {options, progress_warm_up_listener(&batch->progress), &batch->arena, &warnings};
    Error error;
    bool ok = open_scene(batch, (Take){&summary, options->seeds.first}, &warnings, &error);

    for (size_t i = 0; ok && i < batch->scene->inputs.count; i++)
        output_plan_add_input(&batch->plan, batch->scene->inputs.items[i]);
    if (ok)
        maps_warn(batch->scene, batch->images.maps, &warnings);
    if (ok && batch->images.pixels == PIXELS_HALF_FLOAT)
        half_floats_warn(batch->scene, &warnings);
    console_warn_once(&warnings, shown); /* before any long run */
    ok = ok && summaries_add(&job, summary, batch->scene, &batch->scenes, &error);
    console_warn_once(&warnings, shown);
    if (!ok) {
        add_broken_scene(batch, summary, &error);
        return;
    }

    const SceneSummary *last = &batch->scenes.items[batch->scenes.count - 1];
    if (!options->fit && !options->clips && !last->orbit.enabled) /* it is drawn just as it was read */
        batch->open_take = (Take){last, last->seed};
}

static void add_values(Batch *batch, SceneSummary summary, StringList *shown)
{
    const StringList *values = &batch->swept_values;

    for (size_t i = 0; i < values->count + (values->count == 0) && !batch->halted; i++) {
        summary.value = values->count > 0 ? arena_string(&batch->arena, values->items[i]) : NULL;
        add_scene(batch, summary, shown);
    }
}

static void add_file(Batch *batch, const char *path)
{
    SceneSummary summary = {.path = arena_string(&batch->arena, path),
                            .name = arena_adopt(&batch->arena, path_stem(path))};
    StringList variants = {0};
    StringList shown = {0};
    Error error;

    output_plan_add_input(&batch->plan, summary.path);
    if (!options_list_variants(batch->options, path, &variants, &error)) {
        add_broken_scene(batch, summary, &error);
    } else if (variants.count == 0) {
        summary.variant = batch->options->variants != NULL ? "default" : NULL;
        add_values(batch, summary, &shown);
    }
    for (size_t i = 0; i < variants.count; i++) {
        summary.variant = arena_string(&batch->arena, variants.items[i]);
        summary.has_variant = true;
        add_values(batch, summary, &shown);
    }
    string_list_free(&variants);
    string_list_free(&shown);
}

/* Splits at the commas outside brackets and quotes. */
static bool split_sweep(const char *sweep, StringList *values, Error *error)
{
    const char *start = strchr(sweep, '=');
    int depth = 0;
    bool quoted = false;

    if (start == NULL || start == sweep || start[1] == '\0')
        return FAIL_INPUT(error, "--sweep cannot be '%s'; write KEY=A,B,..., such as emitters.sparks.rate=100,200,400",
                          sweep);
    for (const char *at = ++start; at[-1] != '\0'; at++) {
        quoted ^= *at == '"';
        depth += quoted ? 0 : (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        if (*at == '\0' || (*at == ',' && depth == 0 && !quoted)) {
            start += strspn(start, " ");
            ARRAY_PUSH(values, string_printf("%.*s", (int)(at - start), start));
            start = at + 1;
        }
    }
    return true;
}

static void note_shaders(Batch *batch)
{
    batch->drawing_hash = hash_string(0, EMBERBAKE_VERSION);
    for (const EmbeddedFile *dialect = EMBEDDED_DIALECTS; dialect->name != NULL; dialect++)
        batch->drawing_hash = hash_string(batch->drawing_hash, dialect->text);
    for (const EmbeddedFile *shader = EMBEDDED_SHADERS; shader->name != NULL; shader++)
        batch->drawing_hash = hash_string(batch->drawing_hash, shader_set_built_in(&batch->shaders, shader->name).text);
    FOR_EACH (const Replacement, replacement, &batch->shaders.replacements) {
        output_plan_add_input(&batch->plan, replacement->shader.name);
        if (embedded_find(EMBEDDED_SHADERS, replacement->replaces) == NULL)
            batch->drawing_hash = hash_string(batch->drawing_hash, replacement->shader.text);
    }
    batch->shaders_read_progress = shader_set_mentions(&batch->shaders, "u_progress");
}

static void warn_of_idle_options(const Batch *batch)
{
    const Options *options = batch->options;
    const char *idle = options->texture != NULL         ? "--texture"
                       : options->y_axis != Y_AXIS_AUTO ? "--y-axis"
                       : options->engine != ENGINE_AUTO ? "--engine"
                                                        : NULL;
    StringList warnings = {0};
    bool has_variants = false;

    FOR_EACH (const SceneSummary, scene, &batch->scenes) {
        idle = scene->is_imported ? NULL : idle;
        has_variants |= scene->has_variant;
    }
    if (idle != NULL && batch->scenes.count > 0)
        string_list_warn(&warnings, (Place){.file = idle},
                         "it has no effect, as it is only for .plist, .pex and .p effects; for a scene, use --set");
    if (options->variants != NULL && !has_variants && batch->scenes.count > 0)
        string_list_warn(&warnings, (Place){.file = "--variant"}, "it has no effect, as no scene has 'variants'");
    if (options->flip_green && !options->motion_vectors && !maps_have_green(batch->images.maps))
        string_list_warn(&warnings, (Place){.file = "--flip-green"},
                         "it has no effect without --motion-vectors, or a normal, distortion or motion map");
    console_warn(&warnings);
}

static bool check_options(const Options *options, Error *error)
{
    return !options->clips || !options->range.given ||
           FAIL_INPUT(error, "--clips makes whole animations that join, so it does not go with --range; remove one");
}

static bool check_take_count(double takes, Error *error)
{
    return takes <= MOST_TAKES ||
           FAIL_INPUT(error, "%.0f runs are past the limit of %d; use fewer seeds or values", takes, MOST_TAKES);
}

bool batch_begin(Batch *batch, const Options *options)
{
    size_t seeds = (size_t)options->seeds.last - (size_t)options->seeds.first + 1;
    StringList paths = {0};
    Error error;

    *batch = (Batch){
        .options = options, .plan.overwrite = options->overwrite, .progress = progress_start(0, options->quiet)};
    batch->plan.advice = arena_adopt(
        &batch->arena,
        string_printf("tell them apart with {scene}, {seed}%s%s%s%s in -o",
                      options->variants != NULL ? ", {variant}" : "", options->sweep != NULL ? ", {value}" : "",
                      options->views > 0 ? ", {view}" : "", options->command == COMMAND_RENDER ? ", {frame}" : ""));
    for (size_t i = 0; i < options->operands.count; i++)
        if (!scenes_find(options->operands.items[i], &paths, &error))
            batch_fail(batch, &error);

    bool ok = check_options(options, &error) && image_options_read(options, &batch->images, &error) &&
              (options->sweep == NULL || split_sweep(options->sweep, &batch->swept_values, &error)) &&
              (options->shaders == NULL || shader_set_load(&batch->shaders, options->shaders, &error)) &&
              check_take_count((double)paths.count * maths_max((double)batch->swept_values.count, 1) *
                                   maths_max(options->views, 1) * (double)seeds,
                               &error);
    if (!ok)
        batch_fail(batch, &error);

    note_shaders(batch);
    for (size_t i = 0; ok && i < paths.count; i++)
        add_file(batch, paths.items[i]);
    warn_of_idle_options(batch);
    if (check_take_count((double)batch->scenes.count * (double)seeds, &error) ||
        batch_fail(batch, &error)) /* with variants and clips */
        batch->take_count = batch->scenes.count * seeds;
    if (options->fit)
        batch->fitting = fitting_make(options, &batch->scenes);
    string_list_free(&paths);
    return batch->take_count > 0 && !batch->halted;
}

int batch_end(Batch *batch)
{
    progress_hide(&batch->progress);
    free(batch->scenes.items);
    free(batch->broken.items);
    string_list_free(&batch->swept_values);
    fitting_free(&batch->fitting);
    output_plan_free(&batch->plan);
    scene_destroy(batch->scene);
    device_destroy(batch->device);
    shader_set_free(&batch->shaders);
    arena_free(&batch->arena);
    return batch->exit_code;
}

bool batch_check_pattern(Batch *batch, const char *pattern, bool per_frame)
{
    TemplateValues values = take_values(batch_take(batch, 0));
    Error error;

    values.frame = per_frame ? 0 : -1;
    return template_check(pattern, values, &error) || batch_fail(batch, &error);
}

bool batch_owns(const Batch *batch, size_t index)
{
    Span shard = batch->options->shard;

    return index % (size_t)shard.last == (size_t)shard.first - 1;
}

void batch_start_work(Batch *batch, size_t frames)
{
    console_warn(&batch->plan.warnings);
    batch->progress = progress_start(frames, batch->options->quiet);
}

bool batch_render(Batch *batch, Take take, FrameList frames, AlphaMode alpha, Sink *sink, Image *backdrop,
                  MotionField *motion)
{
    const Scene *scene = batch_open(batch, take);
    StringList warnings = {0};
    Error error;

    if (scene == NULL)
        return false;
    if (!open_device(batch, &error))
        return batch_fail(batch, &error);

    const FrameJob job = {.scene = scene,
                          .device = batch->device,
                          .options = {.alpha = alpha,
                                      .shaders = edited_shaders(batch),
                                      .pixels = batch->images.pixels,
                                      .flip_green = batch->options->flip_green},
                          .frames = frames,
                          .threads = options_threads(batch->options),
                          .warnings = &warnings,
                          .backdrop = backdrop,
                          .frame_done = progress_advance,
                          .context = &batch->progress,
                          .monitor = progress_warm_up_listener(&batch->progress),
                          .maps = {.maps = batch->images.maps},
                          .motion = motion};
    bool ok = export_frames(&job, sink, &error);

    batch_warn(batch, &warnings);
    return ok || batch_fail(batch, &error);
}
