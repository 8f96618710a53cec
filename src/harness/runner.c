#include "harness/runner.h"

#include "base/path.h"
#include "glsl/portable.h"
#include "harness/against.h"
#include "harness/golden_folder.h"

/* So that the page of a run in which a thousand shaders fail is still of a size to open. */
enum { SHADERS_SHOWN_IN_FULL = 100 };

typedef struct {
    Verdicts *verdicts;
    const RunnerOptions *options;
    GoldenOptions golden;
    size_t failed_shaders;
} Runner;

Tasks runner_tasks(const RunnerOptions *options, size_t count, TaskNeeds *needs, GoldenOptions *golden)
{
    const Tasks tasks = {.count = count,
                         .needs = needs,
                         .jobs = options->golden.threads,
                         .time_limit = options->time_limit,
                         .device = options->device,
                         .monitor = options->golden.monitor};

    *golden = options->golden;
    golden->threads = golden->open.threads = supervisor_count_threads(&tasks);
    golden->monitor = worker_monitor(NULL);
    return tasks;
}

static void compile_shader(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    Drawing drawing;
    Error error;

    if (!drawing_open(&drawing, device, options, verdict, NULL, &error) ||
        (options->portable && !portable_check(drawing.scene, &error)))
        golden_fail_to_open(verdict, &error, false);
    drawing_free(&drawing);
}

void runner_test(Device *device, const GoldenOptions *options, Verdict *verdict)
{
    const Error known = verdict->outcome.error;

    if (verdict->outcome.status == STATUS_ERROR)
        verdict_set_error(verdict, &known);
    else if (options->only_compiles)
        compile_shader(device, options, verdict);
    else
        (options->revision != NULL ? against_test : golden_test)(device, options, verdict);
}

static void run_scene(void *context, Device *device, size_t index, Text *bytes)
{
    const Runner *runner = context;
    const Verdict *asked = &runner->verdicts->items[index];
    Verdict verdict = verdict_for_same(asked);
    const TaskNeeds *needs = runner->options->needs;
    bool is_followed = index + 1 < runner->verdicts->count && needs[index + 1].follows;
    GoldenOptions options = runner->golden;

    options.cache = is_followed || needs[index].follows ? options.cache : NULL;
    runner_test(device, &options, &verdict);
    if (!is_followed && runner->golden.cache != NULL)
        simulation_cache_clear(runner->golden.cache);
    verdict_pack(&verdict, bytes);
    verdict_free(&verdict);
}

void runner_decide(Verdict *verdict, TaskResult result, double time_limit)
{
    Error error;

    if (result.end == TASK_DONE) {
        verdict_unpack(verdict, result.bytes);
    } else {
        if (result.end == TASK_CRASHED)
            task_describe_crash(result, verdict->path, &error);
        else
            error_set(&error, ERROR_NONE, "%s: timed out after %g s; mend the hang or raise --timeout", verdict->path,
                      time_limit);
        verdict_set_error(verdict, &error);
    }
    verdict->outcome.seconds = result.seconds;
    verdict->is_decided = true;
}

static void collect_scene(void *context, size_t index, TaskResult result)
{
    Runner *runner = context;
    Verdict *verdict = &runner->verdicts->items[index];

    runner_decide(verdict, result, runner->options->time_limit);
    if (verdict->shader != NULL && verdict->outcome.status != STATUS_PASS &&
        ++runner->failed_shaders > SHADERS_SHOWN_IN_FULL)
        verdict_limit_images(verdict, 1);
    if (runner->options->decided != NULL)
        runner->options->decided(runner->options->context, verdict);
}

bool runner_run(Verdicts *verdicts, const RunnerOptions *options, Error *error)
{
    Runner runner = {verdicts, .options = options};
    Tasks tasks = runner_tasks(options, verdicts->count, options->needs, &runner.golden);

    tasks.run = run_scene;
    tasks.collect = collect_scene;
    tasks.context = &runner;
    return supervisor_run(&tasks, error);
}

/* How a damaged manifest, which --update may replace, is told from another program's file of the same name. */
#define DAMAGED_MANIFEST_SIGNATURE                                                                                     \
    MANIFEST_SIGNATURE "|{\"version\": 1}|*\"simulation\":*\"images\":|*\"images\":*\"simulation\":|<<<<<<<"

static void add_recorded(const StringList *paths, const char *origin, GoldenFiles *goldens)
{
    for (size_t i = 0; i < paths->count; i++)
        ARRAY_PUSH(&goldens->files,
                   (GoldenFile){{.path = arena_string(&goldens->arena, paths->items[i]), .origin = origin}, true});
}

void golden_files_of_update(const char *root, const Verdict *verdict, const Scene *scene, GoldenFiles *goldens)
{
    const char *folder = arena_adopt(&goldens->arena, verdict_golden_folder(verdict, root));
    const char *origin = verdict->path;
    StringList recorded = {0};

    golden_folder_list_files(folder, &recorded);
    add_recorded(&recorded, origin, goldens);
    for (int frame = 0; scene != NULL && frame < scene->frames; frame++) {
        MapSet maps = golden_wants_frame(scene, frame) ? scene->test.maps | 1U << MAP_NONE : 0;

        for (MapKind map = 0; map < MAP_COUNT; map++) {
            const char *path = map_set_has(maps, map)
                                   ? arena_adopt(&goldens->arena, golden_folder_image_path(folder, frame, map))
                                   : NULL;

            if (path != NULL && !string_list_contains(&recorded, path))
                ARRAY_PUSH(&goldens->files, (GoldenFile){{path, origin, .kind = OUTPUT_GOLDEN}, false});
        }
    }
    if (recorded.count == 0)
        ARRAY_PUSH(&goldens->files, (GoldenFile){{arena_adopt(&goldens->arena, path_join(folder, MANIFEST_NAME)),
                                                  origin, OUTPUT_TEXT, DAMAGED_MANIFEST_SIGNATURE, "{\"version\": 1,"},
                                                 false});
    string_list_free(&recorded);
}

void golden_files_of_pruning(const char *folder, GoldenFiles *goldens)
{
    StringList recorded = {0};

    golden_folder_list_files(folder, &recorded);
    add_recorded(&recorded, "--prune", goldens);
    string_list_free(&recorded);
}

bool golden_files_plan(const GoldenFiles *goldens, OutputPlan *plan, Error *error)
{
    FOR_EACH (const GoldenFile, file, &goldens->files)
        if (file->is_recorded ? !output_plan_add_own(plan, file->output.path, file->output.origin, error)
                              : !output_plan_add(plan, &file->output, error))
            return false;
    return true;
}

void golden_files_free(GoldenFiles *goldens)
{
    free(goldens->files.items);
    arena_free(&goldens->arena);
    *goldens = (GoldenFiles){0};
}
