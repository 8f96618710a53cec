#include "cli/batch.h"

#include "base/interrupt.h"
#include "export/find.h"
#include "export/framing.h"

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

static const Scene *open_scene(Batch *batch, const Take *take, const char *camera, StringList *warnings)
{
    const Options *options = batch->options;
    ARRAY(Override) overrides = {0};
    OpenOptions opening = options_for_opening(options);
    Error error;

    for (size_t i = 0; i < options->overrides.count + take->change_count; i++)
        ARRAY_PUSH(&overrides, i < options->overrides.count ? options->overrides.items[i]
                                                            : take->changes[i - options->overrides.count]);
    if (camera != NULL)
        ARRAY_PUSH(&overrides, (Override){camera, "--fit"});
    opening.scene.overrides = overrides.items;
    opening.scene.override_count = overrides.count;

    scene_destroy(batch->scene);
    batch->scene = interrupt_check(&error) ? scene_open(take->path, &opening, warnings, &error) : NULL;
    free(overrides.items);
    if (batch->scene == NULL)
        batch_fail(batch, &error);
    return batch->scene;
}

static bool differ_only_in_seed(const Take *a, const Take *b)
{
    return string_equal(a->path, b->path) &&
           (a->values.value == NULL || string_equal(a->values.value, b->values.value));
}

static bool fit_camera(Batch *batch, const Take *take, StringList *warnings)
{
    if (batch->seeds_share_fit && batch->fitted_take != NULL && differ_only_in_seed(batch->fitted_take, take))
        return true;

    const Scene *scene = open_scene(batch, take, NULL, warnings);
    Span seeds = batch->seeds_share_fit ? batch->options->seeds : (Span){true, take->values.seed, take->values.seed};
    View view;
    Error error;

    if (scene == NULL || !(framing_fit(scene, seeds.first, seeds.last, options_threads(batch->options),
                                       progress_warm_up_listener(&batch->progress), &view, &error) ||
                           batch_fail(batch, &error)))
        return false;
    batch->fitted_camera =
        arena_adopt(&batch->arena,
                    string_printf("camera=%s", (char *)arena_adopt(&batch->arena, framing_camera_yaml(scene, &view))));
    batch->fitted_take = take;
    return true;
}

const Scene *batch_open(Batch *batch, const Take *take)
{
    if (batch->halted)
        return NULL;
    if (batch->open_take == take && batch->scene != NULL)
        return batch->scene;

    StringList already_shown = {0};
    const Scene *scene = !batch->options->fit || fit_camera(batch, take, &already_shown)
                             ? open_scene(batch, take, batch->fitted_camera, &already_shown)
                             : NULL;

    batch->open_take = scene != NULL ? take : NULL;
    string_list_free(&already_shown);
    return scene;
}

/* False if the scene is not sound. */
static bool add_take(Batch *batch, Take take, bool show_warnings)
{
    Span range = batch->options->range;
    StringList warnings = {0};
    const Scene *scene = open_scene(batch, &take, NULL, &warnings); /* fitting can wait until it is to be drawn */
    Error error;

    batch->open_take = NULL;
    if (show_warnings)
        console_warn(&warnings);
    string_list_free(&warnings);
    if (scene == NULL)
        return false;
    if (range.given && range.last >= scene->frames) {
        error_set(&error, ERROR_INPUT, "%s: --range %d..%d goes past its last frame, %d; narrow it or raise --frames",
                  take.path, range.first, range.last, scene->frames - 1);
        return batch_fail(batch, &error);
    }

    take.values.scene = arena_string(&batch->arena, scene->name);
    take.values.seed = scene->seed;
    take.values.frame = -1;
    take.size = scene->size;
    for (size_t i = 0; i < scene->inputs.count; i++)
        ARRAY_PUSH(&batch->inputs, file_identity(scene->inputs.items[i]));
    for (int frame = range.first; frame <= (range.given ? range.last : scene->frames - 1); frame++)
        ARRAY_PUSH(&take.frames, frame);
    ARRAY_PUSH(&batch->takes, take);
    batch->open_take = batch->options->fit ? NULL : &batch->takes.items[batch->takes.count - 1];
    return true;
}

static Override change(Batch *batch, const char *option, char *assignment)
{
    return (Override){arena_adopt(&batch->arena, assignment),
                      arena_adopt(&batch->arena, string_printf("%s %s", option, assignment))};
}

static void add_takes(Batch *batch, const char *path, const StringList *values)
{
    const Options *options = batch->options;

    for (size_t i = 0; i < values->count + (values->count == 0) && !batch->halted; i++) {
        bool sound = true; /* a seed cannot mend a scene, so one failure stands for all */

        for (long seed = options->seeds.first; sound && seed <= options->seeds.last; seed++) {
            Take take = {.path = arena_string(&batch->arena, path)};

            if (values->count > 0) {
                take.values.value = arena_string(&batch->arena, values->items[i]);
                take.changes[take.change_count++] = change(
                    batch, "--sweep",
                    string_printf("%.*s=%s", (int)strcspn(options->sweep, "="), options->sweep, take.values.value));
            }
            if (options->seeds.given)
                take.changes[take.change_count++] = change(batch, "--seeds", string_printf("seed=%ld", seed));
            sound = add_take(batch, take, i == 0 && seed == options->seeds.first);
        }
    }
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

bool batch_begin(Batch *batch, const Options *options)
{
    StringList paths = {0};
    StringList values = {0};
    Error error;

    *batch = (Batch){.options = options};
    for (size_t i = 0; i < options->operands.count; i++)
        if (!scenes_find(options->operands.items[i], &paths, &error))
            batch_fail(batch, &error);

    bool ok = (options->sweep == NULL || split_sweep(options->sweep, &values, &error)) &&
              (options->shaders == NULL || shader_set_load(&batch->shaders, options->shaders, &error));
    double takes =
        (double)paths.count * maths_max((double)values.count, 1) * (1.0 + options->seeds.last - options->seeds.first);
    if (!ok ||
        (takes > MOST_TAKES &&
         !FAIL_INPUT(&error, "%.0f runs are past the limit of %d; use fewer seeds or values", takes, MOST_TAKES)))
        ok = batch_fail(batch, &error);

    for (size_t i = 0; ok && i < paths.count; i++)
        add_takes(batch, paths.items[i], &values);
    string_list_free(&paths);
    string_list_free(&values);
    return batch->takes.count > 0 && !batch->halted;
}

int batch_end(Batch *batch)
{
    progress_hide(&batch->progress);
    for (size_t i = 0; i < batch->takes.count; i++)
        free(batch->takes.items[i].frames.items);
    free(batch->takes.items);
    free(batch->inputs.items);
    scene_destroy(batch->scene);
    device_destroy(batch->device);
    shader_set_free(&batch->shaders);
    arena_free(&batch->arena);
    return batch->exit_code;
}

bool batch_check_pattern(Batch *batch, const char *pattern, bool per_frame)
{
    TemplateValues values = batch->takes.items[0].values;
    Error error;

    values.frame = per_frame ? 0 : -1;
    return template_check(pattern, values, &error) || batch_fail(batch, &error);
}

static bool is_input(const Batch *batch, const char *path)
{
    FileIdentity identity = file_identity(path);

    for (size_t i = 0; identity.exists && i < batch->inputs.count; i++)
        if (file_identities_match(identity, batch->inputs.items[i]))
            return true;
    return false;
}

static bool fail_twice_named(Batch *batch, const char *name)
{
    Error error;

    error_set(&error, ERROR_INPUT,
              "%s: two outputs would have this name; tell them apart with {scene}, {seed}%s%s in -o", name,
              batch->options->sweep != NULL ? ", {value}" : "",
              batch->options->command == COMMAND_RENDER ? ", {frame}" : "");
    for (size_t i = 1; i < batch->takes.count; i++) {
        const Take *take = &batch->takes.items[i];

        if (string_equal(take->path, take[-1].path) || strstr(name, take->values.scene) == NULL)
            continue;
        for (const Take *earlier = batch->takes.items; earlier < take; earlier++) {
            if (string_equal(earlier->values.scene, take->values.scene) && !string_equal(earlier->path, take->path)) {
                error_set(
                    &error, ERROR_INPUT,
                    "%s: two outputs would have this name, as %s and %s are named alike; rename one, or run them apart",
                    name, earlier->path, take->path);
                return batch_fail(batch, &error);
            }
        }
    }
    return batch_fail(batch, &error);
}

bool batch_check_names(Batch *batch, StringList *names)
{
    Error error;

    string_list_sort(names);
    for (size_t i = 0; i < names->count; i++) {
        if (is_input(batch, names->items[i])) {
            error_set(&error, ERROR_INPUT,
                      "%s: the output would overwrite a file that its scene is read from; choose another -o",
                      names->items[i]);
            return batch_fail(batch, &error);
        }
        if (i > 0 && string_equal(names->items[i - 1], names->items[i]))
            return fail_twice_named(batch, names->items[i]);
    }
    return true;
}

bool batch_owns(const Batch *batch, size_t index)
{
    Span shard = batch->options->shard;

    return index % (size_t)shard.last == (size_t)shard.first - 1;
}

void batch_start_progress(Batch *batch)
{
    size_t frames = 0;

    for (size_t i = 0; i < batch->takes.count; i++)
        frames += batch->takes.items[i].frames.count;
    batch->progress = progress_start(frames, batch->options->quiet);
}

bool batch_render(Batch *batch, const Take *take, AlphaMode alpha, Sink *sink, Image *backdrop)
{
    const Scene *scene = batch_open(batch, take);
    StringList warnings = {0};
    Error error;

    if (scene == NULL)
        return false;
    if (batch->device == NULL)
        batch->device = device_create(&error);
    batch->halted = batch->device == NULL;
    batch->progress.label = take->values.scene;

    const FrameJob job = {
        .scene = scene,
        .device = batch->device,
        .options = {.alpha = alpha, .shaders = batch->options->shaders != NULL ? &batch->shaders : NULL},
        .frames = take->frames,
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
