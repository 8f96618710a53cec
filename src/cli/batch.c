#include "cli/batch.h"

#include "base/embedded.h"
#include "base/hash.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "export/framing.h"
#include "import/find.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_TAKES = 1000000 };

OpenOptions options_for_opening(const Options *options)
{
    return (OpenOptions){.scene = {.overrides = options->overrides.items, .override_count = options->overrides.count},
                         .import = {options->texture, options->y_axis, false},
                         .threads = options_threads(options)};
}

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
    vprintf(format, arguments);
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

TemplateValues take_values(Take take)
{
    return (TemplateValues){take.scene->name, take.seed, take.scene->value, -1};
}

FrameList take_frames(Take take)
{
    FrameList frames = {0};

    for (int i = 0; i < take.scene->frame_count; i++)
        ARRAY_PUSH(&frames, take.scene->first_frame + i);
    return frames;
}

/* The seeds that --fit takes into account for this take. */
static Span fitted_seeds(const Batch *batch, Take take)
{
    return batch->seeds_share_fit ? batch->options->seeds : (Span){true, take.seed, take.seed};
}

uint64_t batch_frame_inputs(const Batch *batch, Take take)
{
    uint64_t hash = hash_number(hash_number(batch->drawing_hash, take.scene->hash), (uint64_t)take.seed);
    const int fit[] = {take.scene->frames, fitted_seeds(batch, take).first, fitted_seeds(batch, take).last};

    hash = batch->shaders_read_progress ? hash_number(hash, (uint64_t)take.scene->frames) : hash;
    return batch->options->fit ? hash_bytes(hash, fit, sizeof fit) : hash;
}

uint64_t batch_take_inputs(const Batch *batch, Take take)
{
    const int range[] = {take.scene->first_frame, take.scene->frame_count};

    return hash_bytes(batch_frame_inputs(batch, take), range, sizeof range);
}

static Override change(Arena *arena, const char *option, char *assignment)
{
    return (Override){arena_adopt(arena, assignment), arena_adopt(arena, string_printf("%s %s", option, assignment))};
}

/* Needs only the summary's path and value. `camera` may be NULL. */
static const Scene *open_scene(Batch *batch, Take take, const char *camera, StringList *warnings)
{
    const Options *options = batch->options;
    ARRAY(Override) overrides = {0};
    OpenOptions opening = options_for_opening(options);
    Arena arena = {0};
    Error error;

    FOR_EACH (const Override, override, &options->overrides)
        ARRAY_PUSH(&overrides, *override);
    if (take.scene->value != NULL)
        ARRAY_PUSH(&overrides, change(&arena, "--sweep",
                                      string_printf("%.*s=%s", (int)strcspn(options->sweep, "="), options->sweep,
                                                    take.scene->value)));
    if (options->seeds.given)
        ARRAY_PUSH(&overrides, change(&arena, "--seeds", string_printf("seed=%d", take.seed)));
    if (camera != NULL)
        ARRAY_PUSH(&overrides, (Override){camera, "--fit"});
    opening.scene.overrides = overrides.items;
    opening.scene.override_count = overrides.count;

    scene_destroy(batch->scene);
    batch->open_take = (Take){0};
    batch->scene = interrupt_check(&error) ? scene_open(take.scene->path, &opening, warnings, &error) : NULL;
    free(overrides.items);
    arena_free(&arena);
    if (batch->scene == NULL)
        batch_fail(batch, &error);
    return batch->scene;
}

static bool fit_camera(Batch *batch, Take take, StringList *warnings)
{
    if (batch->fitted_take.scene == take.scene && (batch->seeds_share_fit || batch->fitted_take.seed == take.seed))
        return true;

    const Scene *scene = open_scene(batch, take, NULL, warnings);
    Span seeds = fitted_seeds(batch, take);
    View view;
    Error error;

    if (scene == NULL)
        return false;
    if (!framing_fit(scene, seeds.first, seeds.last, options_threads(batch->options),
                     progress_warm_up_listener(&batch->progress), &view, &error))
        return batch_fail(batch, &error);

    char *camera = framing_camera_yaml(scene, &view);
    free(batch->fitted_camera);
    batch->fitted_camera = string_printf("camera=%s", camera);
    batch->fitted_take = take;
    free(camera);
    return true;
}

const Scene *batch_open(Batch *batch, Take take)
{
    if (batch->halted)
        return NULL;
    batch->progress.label = take.scene->name;
    if (batch->open_take.scene == take.scene && batch->open_take.seed == take.seed)
        return batch->scene;

    StringList already_shown = {0};
    const Scene *scene = !batch->options->fit || fit_camera(batch, take, &already_shown)
                             ? open_scene(batch, take, batch->fitted_camera, &already_shown)
                             : NULL;

    if (scene != NULL)
        batch->open_take = take;
    string_list_free(&already_shown);
    return scene;
}

static bool check_range(Batch *batch, const Scene *scene)
{
    Span range = batch->options->range;
    Error error;

    if (!range.given || range.last < scene->frames)
        return true;
    error_set(&error, ERROR_INPUT, "%s: --range %d..%d goes past its last frame, %d; narrow it or raise --frames",
              scene->path, range.first, range.last, scene->frames - 1);
    return batch_fail(batch, &error);
}

/* A seed cannot mend a scene, or change its size, length or files, so the first stands for all. */
static void add_scene(Batch *batch, const char *path, const char *value, StringList *shown)
{
    const Options *options = batch->options;
    SceneSummary summary = {.path = path, .name = arena_adopt(&batch->arena, path_stem(path)), .value = value};
    StringList warnings = {0};
    const Scene *scene = open_scene(batch, (Take){&summary, options->seeds.first}, NULL, &warnings);

    console_warn_once(&warnings, shown);
    for (size_t i = 0; scene != NULL && i < scene->inputs.count; i++)
        output_plan_add_input(&batch->plan, scene->inputs.items[i]);
    if (scene == NULL || !check_range(batch, scene)) {
        ARRAY_PUSH(&batch->broken, summary);
        return;
    }

    summary.seed = scene->seed;
    summary.size = scene->size;
    summary.frames = scene->frames;
    summary.first_frame = options->range.first;
    summary.frame_count = options->range.given ? options->range.last - options->range.first + 1 : scene->frames;
    summary.loops = scene->loop;
    summary.is_opaque = scene_is_opaque(scene);
    summary.is_imported = scene->is_generated;
    summary.asks_for_transparency = scene_asks_for_transparency(scene);
    summary.hash = scene_hash(scene);
    ARRAY_PUSH(&batch->scenes, summary);
    if (!options->fit) /* fitting can wait until it is to be drawn */
        batch->open_take = (Take){&batch->scenes.items[batch->scenes.count - 1], summary.seed};
}

static void add_file(Batch *batch, const char *path, const StringList *values)
{
    StringList shown = {0};

    path = arena_string(&batch->arena, path);
    output_plan_add_input(&batch->plan, path);
    for (size_t i = 0; i < values->count + (values->count == 0) && !batch->halted; i++)
        add_scene(batch, path, values->count > 0 ? arena_string(&batch->arena, values->items[i]) : NULL, &shown);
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
    const char *idle = options->texture != NULL ? "--texture" : options->y_axis != Y_AXIS_AUTO ? "--y-axis" : NULL;
    StringList warnings = {0};

    FOR_EACH (const SceneSummary, scene, &batch->scenes)
        idle = scene->is_imported ? NULL : idle;
    if (idle != NULL && batch->scenes.count > 0)
        string_list_warn(&warnings, (Place){.file = idle},
                         "it has no effect, as it is only for .plist, .pex and .p effects; for a scene, use --set");
    console_warn(&warnings);
}

bool batch_begin(Batch *batch, const Options *options)
{
    size_t seeds = (size_t)options->seeds.last - (size_t)options->seeds.first + 1;
    StringList paths = {0};
    StringList values = {0};
    Error error;

    *batch = (Batch){.options = options, .plan.overwrite = options->overwrite};
    batch->plan.advice =
        arena_adopt(&batch->arena, string_printf("tell them apart with {scene}, {seed}%s%s in -o",
                                                 options->sweep != NULL ? ", {value}" : "",
                                                 options->command == COMMAND_RENDER ? ", {frame}" : ""));
    for (size_t i = 0; i < options->operands.count; i++)
        if (!scenes_find(options->operands.items[i], &paths, &error))
            batch_fail(batch, &error);

    bool ok = (options->sweep == NULL || split_sweep(options->sweep, &values, &error)) &&
              (options->shaders == NULL || shader_set_load(&batch->shaders, options->shaders, &error));
    double takes = (double)paths.count * maths_max((double)values.count, 1) * (double)seeds;
    if (!ok ||
        (takes > MOST_TAKES &&
         !FAIL_INPUT(&error, "%.0f runs are past the limit of %d; use fewer seeds or values", takes, MOST_TAKES)))
        ok = batch_fail(batch, &error);

    note_shaders(batch);
    for (size_t i = 0; ok && i < paths.count; i++)
        add_file(batch, paths.items[i], &values);
    warn_of_idle_options(batch);
    batch->take_count = batch->scenes.count * seeds;
    string_list_free(&paths);
    string_list_free(&values);
    return batch->take_count > 0 && !batch->halted;
}

int batch_end(Batch *batch)
{
    progress_hide(&batch->progress);
    free(batch->scenes.items);
    free(batch->broken.items);
    free(batch->fitted_camera);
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

bool batch_render(Batch *batch, Take take, FrameList frames, AlphaMode alpha, Sink *sink, Image *backdrop)
{
    const Scene *scene = batch_open(batch, take);
    StringList warnings = {0};
    Error error;

    if (scene == NULL)
        return false;
    if (batch->device == NULL)
        batch->device = device_create(batch->options->device, &error);
    batch->halted = batch->device == NULL;

    const FrameJob job = {
        .scene = scene,
        .device = batch->device,
        .options = {.alpha = alpha, .shaders = batch->options->shaders != NULL ? &batch->shaders : NULL},
        .frames = frames,
        .threads = options_threads(batch->options),
        .warnings = &warnings,
        .backdrop = backdrop,
        .frame_done = progress_advance,
        .context = &batch->progress,
        .warm_up = progress_warm_up_listener(&batch->progress)};
    bool ok = !batch->halted && export_frames(&job, sink, &error);

    batch_warn(batch, &warnings);
    return ok || batch_fail(batch, &error);
}
