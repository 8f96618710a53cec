#include "harness/test_run.h"

#include "bake/runs.h"
#include "base/file.h"
#include "base/file_write.h"
#include "harness/golden_folder.h"
#include "import/find.h"
#include "load/cost.h"

#include <limits.h>

#define BYTES_FOR_A_SHADER 200e6 /* nearly all of it the driver's */

/* Variants that change only the look follow one another, and share a simulation. `key` is that of the scene before. */
static void note_needs(TaskNeeds *needs, const Scene *scene, uint64_t *key)
{
    uint64_t before = *key;
    double cached = cost_of_caching(scene);

    *key = simulation_key(scene);
    needs->follows = *key == before && cached > 0;
    needs->bytes = cost_of(scene).bytes + (needs->follows ? cached : 0);
}

/* A scene that cannot be read gets its verdict later. */
static void survey_scene(TestRun *run, size_t index, OutputPlan *plan, GoldenFiles *goldens, uint64_t *key)
{
    const Verdict *verdict = &run->selection.verdicts.items[index];
    OpenOptions opening = run->runner.golden.open;
    Error unreadable;

    opening.scene.variant = golden_folder_variant_of(verdict->name, verdict->path);
    opening.skips_framing = !run->runner.golden.update;
    const Scene *scene = scene_open(verdict->path, &opening, &run->selection.warnings, &unreadable);
    output_plan_add_input(plan, verdict->path);
    if (scene == NULL)
        output_plan_add_broken_scene(plan, verdict->path, &opening);
    for (size_t i = 0; scene != NULL && i < scene->inputs.count; i++)
        output_plan_add_input(plan, scene->inputs.items[i]);
    if (scene != NULL)
        note_needs(&run->runner.needs[index], scene, key);
    if (scene != NULL && run->runner.golden.update)
        golden_files_of_update(run->runner.golden.folder, verdict, scene, goldens);
    scene_destroy(scene);
}

static void add_suite_inputs(const Suite *suite, OutputPlan *plan)
{
    if (suite->path != NULL)
        output_plan_add_input(plan, suite->path);
    FOR_EACH (const SuiteShader, shader, &suite->shaders)
        output_plan_add_input(plan, shader->path);
    for (size_t i = 0; i < suite->inputs.count; i++)
        output_plan_add_input(plan, suite->inputs.items[i]);
}

static void survey_shader(TestRun *run, size_t index, GoldenFiles *goldens)
{
    const Verdict *verdict = &run->selection.verdicts.items[index];

    run->runner.needs[index].bytes = BYTES_FOR_A_SHADER;
    if (run->runner.golden.update)
        golden_files_of_update(run->runner.golden.folder, verdict, NULL, goldens);
}

static bool plan_outputs(TestRun *run, const TestOptions *options, const ReportFiles *reports,
                         const StringList *orphans, Error *error)
{
    OutputPlan plan = {.overwrite = run->runner.golden.overwrite, .advice = "choose another name for one"};
    GoldenFiles goldens = {0};
    uint64_t key = 0;

    run->runner.needs = memory_allocate(run->selection.verdicts.count, sizeof(TaskNeeds));
    golden_folder_warn_of_case(options->golden, &run->selection.names, &plan.warnings);
    plan.warned_of_case = plan.warnings.count > 0;
    FOR_EACH (const Replacement, replacement, &run->shaders.replacements)
        output_plan_add_input(&plan, replacement->shader.name);
    for (size_t i = 0; i < run->selection.suites.count; i++)
        add_suite_inputs(run->selection.suites.items[i], &plan);
    for (size_t i = 0; i < run->selection.verdicts.count && interrupt_signal() == 0; i++)
        if (run->selection.verdicts.items[i].shader != NULL)
            survey_shader(run, i, &goldens);
        else if (!file_is_stream(run->selection.verdicts.items[i].path)) /* a pipe can be read only once */
            survey_scene(run, i, &plan, &goldens, &key);
    for (size_t i = 0; options->prune && i < orphans->count; i++)
        golden_files_of_pruning(orphans->items[i], &goldens);

    bool ok =
        interrupt_check(error) && report_files_plan(reports, &plan, error) && golden_files_plan(&goldens, &plan, error);
    for (size_t i = 0; i < plan.warnings.count; i++)
        ARRAY_PUSH(&run->selection.warnings, string_copy(plan.warnings.items[i]));
    golden_files_free(&goldens);
    output_plan_free(&plan);
    return ok;
}

/* A scene with no variants is tested as it stands. So is one that cannot be read, which then gets its verdict. */
static void split_into_variants(TestRun *run, const BakeRequest *request)
{
    Verdicts split = {0};

    FOR_EACH (const Verdict, whole, &run->selection.verdicts) {
        StringList variants = {0};
        Error unreadable;

        if (whole->shader == NULL && !whole->is_gone && whole->outcome.status != STATUS_ERROR)
            request_list_variants(request, whole->path, &variants, &unreadable);
        if (variants.count == 0)
            ARRAY_PUSH(&split, verdict_for_same(whole));
        for (size_t i = 0; i < variants.count; i++) {
            char *name = string_printf("%s" GOLDEN_VARIANT_MARK "%s", whole->name, variants.items[i]);

            ARRAY_PUSH(&split, (Verdict){.name = name, .path = string_copy(whole->path)});
            ARRAY_PUSH(&run->selection.names, string_copy(name));
        }
        string_list_free(&variants);
    }
    verdicts_free(&run->selection.verdicts);
    run->selection.verdicts = split;
}

/* The scene a@b.yaml and the variant b of a.yaml would have one folder. */
static bool check_names_differ(TestRun *run, Error *error)
{
    string_list_sort(&run->selection.names);
    for (size_t i = 1; i < run->selection.names.count; i++)
        if (string_equal(run->selection.names.items[i], run->selection.names.items[i - 1]))
            return FAIL_INPUT(error, "a scene and a variant would both use the goldens '%s'; rename one",
                              run->selection.names.items[i]);
    return true;
}

static bool check_options(const BakeRequest *request, const TestOptions *options, Error *error)
{
    if (options->update && request->range.given)
        return FAIL_INPUT(error,
                          "--update approves all of a scene's goldens, so it does not go with --range; remove one");
    if (options->against != NULL && (options->update || options->prune))
        return FAIL_INPUT(error, "--against uses no goldens, so it does not go with --%s; remove one",
                          options->update ? "update" : "prune");
    for (size_t i = 0; options->prune && i < request->inputs.count; i++)
        if (!file_is_folder(request->inputs.items[i]) && !file_is_suite(request->inputs.items[i]))
            return FAIL_INPUT(
                error,
                "%s: --prune must see every scene, to tell one that moved from one that is gone; give their folder",
                request->inputs.items[i]);
    return true;
}

/* If the folder of --shaders was not there yet, the built-in ones stand for it. */
static void use_revision(TestRun *run, const BakeRequest *request)
{
    Error absent;

    run->runner.golden.revision = run->selection.revision;
    file_set_overlay(revision_overlay(run->selection.revision));
    if (request->shaders != NULL && shader_set_load(&run->revision_shaders, request->shaders, &absent))
        run->runner.golden.revision_shaders = &run->revision_shaders;
    file_set_overlay(NULL);
}

/* A suite knows all its shaders. So pruning may be given one, but must then leave every other folder alone. */
static void find_orphans(const TestRun *run, const BakeRequest *request, const TestOptions *options,
                         StringList *orphans)
{
    const TestSelection *selection = &run->selection;
    bool only_of_suites = false;

    for (size_t i = 0; options->prune && i < request->inputs.count; i++)
        only_of_suites = only_of_suites || !file_is_folder(request->inputs.items[i]);
    if (!only_of_suites)
        golden_folder_find_orphans(options->golden, &selection->names, &selection->files, orphans);
    golden_folder_find_orphaned_shaders(
        options->golden,
        (KnownSuites){&selection->suite_names, &selection->files, &selection->shader_goldens, only_of_suites}, orphans);
}

bool test_run_prepare(TestRun *run, const BakeRequest *request, const TestOptions *options, Span shard,
                      const ReportFiles *reports, StringList *orphans, Error *error)
{
    run->runner = (RunnerOptions){
        .golden =
            {
                .folder = options->golden,
                .open = request_opening(request),
                .shaders = request->shaders != NULL ? &run->shaders : NULL,
                .threads = bake_request_threads(request),
                .cache = simulation_cache_create(cost_cache_bound()),
                .first_frame = request->range.first,
                .last_frame = request->range.given ? request->range.last : INT_MAX,
                .tolerance = options->tolerance,
                .exact = options->exact,
                .watches = options->update || options->portable || options->strict,
                .portable = options->portable,
                .update = options->update,
                .overwrite = request->overwrite,
                .keep_images = reports->page != NULL,
            },
        .device = request->device,
        .time_limit = options->timeout,
    };
    run->runner.golden.open.scene.for_testing = true;

    bool ok =
        check_options(request, options, error) &&
        (request->shaders == NULL || shader_set_load(&run->shaders, request->shaders, error)) &&
        test_selection_find(
            &run->selection, &request->inputs,
            (SelectionOptions){options->golden, &options->filters, shard.first, shard.last, options->against}, error);
    if (ok && variants_are_chosen(&request->variants)) {
        if (run->selection.suites.count > 0 && !request->variants.all)
            string_list_warn(&run->selection.warnings, (Place){.file = "--variant"},
                             "it has no effect on shaders, which have no variants");
        split_into_variants(run, request);
        ok = check_names_differ(run, error);
    }
    if (ok && run->selection.revision != NULL)
        use_revision(run, request);
    else if (ok && options->against == NULL)
        find_orphans(run, request, options, orphans);
    return ok && plan_outputs(run, options, reports, orphans, error);
}

void test_run_free(TestRun *run)
{
    test_selection_free(&run->selection);
    shader_set_free(&run->revision_shaders);
    free(run->runner.needs);
    simulation_cache_destroy(run->runner.golden.cache);
    shader_set_free(&run->shaders);
}
