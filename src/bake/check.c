#include "bake/batch.h"
#include "bake/trial.h"
#include "glsl/portable.h"
#include "glsl/version.h"
#include "load/cost.h"

#include <stdio.h>

static void print_cost(Batch *batch, const SceneSummary *summary)
{
    const Scene *scene = batch_open(batch, (Take){summary, summary->seed});
    if (scene == NULL)
        return;

    Cost cost = cost_of(scene);
    char *memory = cost_describe_bytes(cost.bytes);
    console_say(stdout, "%s%s%s%s%s: about %.0f particles at once, %.0f births, %.0f steps (%.0f of warm-up), %s\n",
                summary->path, summary->variant != NULL ? " as " : "", summary->variant != NULL ? summary->variant : "",
                summary->value != NULL ? " with " : "", summary->value != NULL ? summary->value : "",
                cost.workload.particles.amount, cost.workload.births.amount, cost.workload.steps,
                cost.workload.warm_up_steps, memory);
    free(memory);
}

typedef struct {
    Batch batch;
    Error no_driver;      /* why it could not be started; zero until that has happened */
    const char *unjudged; /* the last scene that was warned of for want of a driver */
} Check;

/* What the driver lacks is no fault of the scene's, so it gets only a warning. */
static bool check_shaders(Check *check, const char *path, const Scene *scene, Error *error)
{
    Batch *batch = &check->batch;

    if (!trial_join_shaders(scene, error) || (batch->options->portable && !portable_check(scene, error)))
        return false;
    if (batch->device == NULL && check->no_driver.kind == ERROR_NONE)
        batch->device = device_create(batch->options->device, &check->no_driver);
    if (batch->device == NULL)
        *error = check->no_driver;
    else if (trial_compile_shaders(scene, batch->device, error))
        return true;
    if (error->kind != ERROR_ENVIRONMENT)
        return false;

    StringList warnings = {0};
    if (check->unjudged == NULL || !string_equal(check->unjudged, path))
        string_list_warn(&warnings, (Place){.file = path},
                         "its shaders were not compiled, so their code and bindings are unchecked: %s", error->message);
    check->unjudged = path;
    batch_warn(batch, &warnings);
    return true;
}

/* A seed changes the simulation, and no shader. */
static bool check_seeds(Check *check, const SceneSummary *summary, const Scene *first, Error *error)
{
    const Options *options = check->batch.options;
    enum { MOST_SEEDS = 100 };
    int seeds = (int)maths_min((double)options->seeds.last - options->seeds.first + 1, MOST_SEEDS);
    double runs = seeds * (1 + (double)first->variant_names.count);
    bool ok = (!scene_gives_shaders(first) || check_shaders(check, summary->path, first, error)) &&
              trial_simulate(first, runs, options_threads(options), error);

    for (int i = 1; ok && i < seeds; i++) {
        const Scene *scene = take_open(options, (Take){summary, summary->seed + i}, NULL, error);

        ok = scene != NULL && trial_simulate(scene, runs, options_threads(options), error);
        if (!ok)
            error_append(error, " (with the seed %d)", summary->seed + i);
        scene_destroy(scene);
    }
    return ok;
}

/* With no --variant, the scene as it is written and then each of its variants. */
static bool check_scene(Check *check, const SceneSummary *summary)
{
    Batch *batch = &check->batch;
    const Scene *scene = batch_open(batch, (Take){summary, summary->seed});
    if (scene == NULL)
        return false;

    Options alone = *batch->options;
    SceneSummary variant = *summary;
    Error error;
    bool ok = check_seeds(check, summary, scene, &error);

    for (size_t i = 0; ok && batch->options->variants == NULL && i < scene->variant_names.count; i++) {
        alone.variants = variant.variant = scene->variant_names.items[i];
        variant.has_variant = true;

        const Scene *varied = take_open(&alone, (Take){&variant, summary->seed}, NULL, &error);
        ok = varied != NULL && check_seeds(check, &variant, varied, &error);
        scene_destroy(varied);
    }
    if (!ok && variant.has_variant)
        error_append(&error, " (in the variant '%s')", variant.variant);
    return ok || batch_fail(batch, &error);
}

static bool is_broken(const Batch *batch, const char *path)
{
    FOR_EACH (const SceneSummary, scene, &batch->broken)
        if (string_equal(scene->path, path))
            return true;
    return false;
}

/* A file is ok if it is so in every variant and with every swept value. */
static int run(const Options *options)
{
    Check check = {0};
    Batch *batch = &check.batch;

    batch_begin(batch, options);
    for (size_t first = 0, end = 0; first < batch->scenes.count; first = end) {
        const SceneSummary *scenes = batch->scenes.items;
        bool ok = !is_broken(batch, scenes[first].path);

        for (; end < batch->scenes.count && string_equal(scenes[end].path, scenes[first].path); end++)
            ok = check_scene(&check, &scenes[end]) && ok;
        if (ok)
            batch_say(batch, "%s: ok\n", scenes[first].path);
        for (size_t i = first; options->cost && i < end; i++)
            print_cost(batch, &scenes[i]);
    }
    return batch_end(batch);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "SCENE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "validate scenes without rendering",
    .details = "Reads each scene and every file that it names, and warns of one that will be very slow or large. It "
               "compiles the scene's own shaders and binds their inputs; with no driver it warns that it could not. It "
               "also runs as much of the simulation as takes a moment, to see whether that blows up.",
    .example = "emberbake check effects/",
    .run = run,
};
