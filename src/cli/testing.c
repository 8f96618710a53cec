#include "cli/testing.h"

#include "bake/batch.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/interrupt.h"
#include "harness/golden_folder.h"
#include "harness/suite.h"

#include <limits.h>

/* A scene that cannot be read gets its verdict later. */
static void survey_scene(Testing *testing, const Verdict *verdict, OutputPlan *plan, GoldenFiles *goldens)
{
    OpenOptions opening = testing->suite.golden.open;
    StringList warnings = {0};
    Error unreadable;

    opening.scene.variant = golden_folder_variant_of(verdict->name, verdict->path);
    opening.skips_framing = !testing->suite.golden.update;
    const Scene *scene = scene_open(verdict->path, &opening, &warnings, &unreadable);
    results_warn(&testing->results, &warnings);
    string_list_free(&warnings);
    output_plan_add_input(plan, verdict->path);
    if (scene == NULL)
        output_plan_add_broken_scene(plan, verdict->path, &opening);
    for (size_t i = 0; scene != NULL && i < scene->inputs.count; i++)
        output_plan_add_input(plan, scene->inputs.items[i]);
    if (scene != NULL && testing->suite.golden.update)
        golden_files_of_update(testing->suite.golden.folder, verdict->name, scene, verdict->path, goldens);
    scene_destroy(scene);
}

static bool plan_outputs(Testing *testing, const Options *options, Error *error)
{
    OutputPlan plan = {.overwrite = options->overwrite, .advice = "choose another name for one"};
    const StringList *orphans = &testing->results.report.orphans;
    GoldenFiles goldens = {0};

    golden_folder_warn_of_case(options->golden, &testing->names, &plan.warnings);
    plan.warned_of_case = plan.warnings.count > 0;
    FOR_EACH (const Replacement, replacement, &testing->shaders.replacements)
        output_plan_add_input(&plan, replacement->shader.name);
    for (size_t i = 0; i < testing->verdicts.count && interrupt_signal() == 0; i++)
        if (!file_is_stream(testing->verdicts.items[i].path)) /* a pipe can be read only once */
            survey_scene(testing, &testing->verdicts.items[i], &plan, &goldens);
    for (size_t i = 0; options->prune && i < orphans->count; i++)
        golden_files_of_pruning(orphans->items[i], &goldens);

    bool ok =
        interrupt_check(error) && results_plan(options, &plan, error) && golden_files_plan(&goldens, &plan, error);
    results_warn(&testing->results, &plan.warnings);
    if (ok)
        results_allow_writing(&testing->results);
    golden_files_free(&goldens);
    output_plan_free(&plan);
    return ok;
}

/* A scene with no variants is tested as it stands. So is one that cannot be read, which then gets its verdict. */
static void split_into_variants(Testing *testing, const Options *options)
{
    Verdicts split = {0};

    FOR_EACH (const Verdict, whole, &testing->verdicts) {
        StringList variants = {0};
        Error unreadable;

        options_list_variants(options, whole->path, &variants, &unreadable);
        if (variants.count == 0)
            ARRAY_PUSH(&split, (Verdict){.name = string_copy(whole->name), .path = string_copy(whole->path)});
        for (size_t i = 0; i < variants.count; i++) {
            char *name = string_printf("%s" SHELF_VARIANT_MARK "%s", whole->name, variants.items[i]);

            ARRAY_PUSH(&split, (Verdict){.name = name, .path = string_copy(whole->path)});
            ARRAY_PUSH(&testing->names, string_copy(name));
        }
        string_list_free(&variants);
    }
    verdicts_free(&testing->verdicts);
    testing->verdicts = split;
}

/* The scene a@b.yaml and the variant b of a.yaml would have one folder. */
static bool check_names_differ(Testing *testing, Error *error)
{
    string_list_sort(&testing->names);
    for (size_t i = 1; i < testing->names.count; i++)
        if (string_equal(testing->names.items[i], testing->names.items[i - 1]))
            return FAIL_INPUT(error, "a scene and a variant would both use the goldens '%s'; rename one",
                              testing->names.items[i]);
    return true;
}

static bool check_options(const Options *options, Error *error)
{
    if (options->update && options->range.given)
        return FAIL_INPUT(error,
                          "--update approves all of a scene's goldens, so it does not go with --range; remove one");
    for (size_t i = 0; options->prune && i < options->operands.count; i++)
        if (!file_is_folder(options->operands.items[i]))
            return FAIL_INPUT(
                error,
                "%s: --prune must see every scene, to tell one that moved from one that is gone; give their folder",
                options->operands.items[i]);
    return true;
}

bool testing_begin(Testing *testing, const Options *options, Span shard, Error *error)
{
    *testing = (Testing){0};
    testing->results = results_begin(options, &testing->verdicts);
    testing->suite = (SuiteOptions){
        .golden =
            {
                .folder = options->golden,
                .open = options_for_opening(options),
                .shaders = options->shaders != NULL ? &testing->shaders : NULL,
                .threads = options_threads(options),
                .first_frame = options->range.first,
                .last_frame = options->range.given ? options->range.last : INT_MAX,
                .tolerance = options->tolerance,
                .exact = options->exact,
                .portable = options->portable,
                .update = options->update,
                .overwrite = options->overwrite,
                .keep_images = options->report != NULL,
            },
        .device = options->device,
        .time_limit = options->timeout,
    };
    testing->suite.golden.open.scene.for_testing = true;

    bool ok = check_options(options, error) &&
              (options->shaders == NULL || shader_set_load(&testing->shaders, options->shaders, error)) &&
              suite_find(&options->operands, (Selection){options->golden, &options->filters, shard.first, shard.last},
                         &testing->verdicts, &testing->files, &testing->names, error);
    if (ok && options->variants != NULL) {
        split_into_variants(testing, options);
        ok = check_names_differ(testing, error);
    }
    if (ok)
        golden_folder_find_orphans(options->golden, &testing->names, &testing->files, &testing->results.report.orphans);
    return ok && plan_outputs(testing, options, error);
}

int testing_end(Testing *testing)
{
    int code = results_end(&testing->results);

    verdicts_free(&testing->verdicts);
    string_list_free(&testing->names);
    string_list_free(&testing->files);
    shader_set_free(&testing->shaders);
    return code;
}
