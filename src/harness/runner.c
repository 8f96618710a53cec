#include "harness/runner.h"

#include "base/file.h"
#include "base/path.h"
#include "harness/golden_folder.h"
#include "import/find.h"

#include <fnmatch.h>
#include <string.h>

bool patterns_match_name(const StringList *patterns, const char *name)
{
    for (size_t i = 0; i < patterns->count; i++) {
        const char *pattern = patterns->items[i];

        if (strpbrk(pattern, "*?[") != NULL ? fnmatch(pattern, name, 0) == 0 : strstr(name, pattern) != NULL)
            return true;
    }
    return patterns->count == 0;
}

/* Leaves one name for each file, in step. A file reached twice counts once. */
static bool name_scenes(StringList *files, StringList *names, Error *error)
{
    StringList kept = {0};
    bool ok = true;

    string_list_free(names);

    for (size_t i = 0; ok && i < files->count; i++) {
        char *name = path_stem(files->items[i]);
        size_t earlier = 0;

        while (earlier < kept.count && !string_equal(names->items[earlier], name))
            earlier++;
        if (earlier == kept.count) {
            ARRAY_PUSH(names, string_copy(name));
            ARRAY_PUSH(&kept, string_copy(files->items[i]));
        } else if (!file_is_same(kept.items[earlier], files->items[i])) {
            ok = FAIL_INPUT(error, "%s: has the same name as %s, so both would use the goldens '%s'; rename one",
                            files->items[i], kept.items[earlier], name);
        }
        free(name);
    }
    string_list_free(files);
    *files = kept;
    return ok;
}

bool tests_find(const StringList *paths, Selection selection, Verdicts *verdicts, StringList *files, StringList *names,
                Error *error)
{
    size_t matched = 0;
    bool ok = true;

    for (size_t i = 0; ok && i < paths->count; i++)
        ok = scenes_find(paths->items[i], true, files, error);
    ok = ok && name_scenes(files, names, error);
    for (size_t i = 0; ok && i < paths->count; i++)
        golden_folder_find_overlooked(selection.goldens, paths->items[i], names, files);
    ok = ok && (files->count == names->count || name_scenes(files, names, error));

    for (size_t i = 0; ok && i < files->count; i++)
        if (patterns_match_name(selection.filters, names->items[i]) &&
            matched++ % (size_t)selection.shards == (size_t)selection.shard - 1)
            ARRAY_PUSH(verdicts, (Verdict){.name = string_copy(names->items[i]), .path = string_copy(files->items[i])});

    if (ok && matched == 0)
        return FAIL_INPUT(error, "no scene's name matches --filter %s", selection.filters->items[0]);
    return ok && (verdicts->count > 0 ||
                  FAIL_INPUT(error, "shard %d of %d has no scene, as there are only %zu; use fewer shards",
                             selection.shard, selection.shards, matched));
}

typedef struct {
    Verdicts *verdicts;
    const RunnerOptions *options;
    GoldenOptions golden;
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

static void run_scene(void *context, Device *device, size_t index, Text *bytes)
{
    const Runner *runner = context;
    const Verdict *asked = &runner->verdicts->items[index];
    Verdict verdict = {.name = string_copy(asked->name), .path = string_copy(asked->path)};
    const TaskNeeds *needs = runner->options->needs;
    bool is_followed = index + 1 < runner->verdicts->count && needs[index + 1].follows;
    GoldenOptions options = runner->golden;

    options.cache = is_followed || needs[index].follows ? options.cache : NULL;
    golden_test(device, &options, &verdict);
    if (!is_followed)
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
    const Runner *runner = context;
    Verdict *verdict = &runner->verdicts->items[index];

    runner_decide(verdict, result, runner->options->time_limit);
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

void golden_files_of_update(const char *root, const char *name, const Scene *scene, const char *origin,
                            GoldenFiles *goldens)
{
    const char *folder = arena_adopt(&goldens->arena, path_join(root, name));
    StringList recorded = {0};

    golden_folder_list_files(folder, &recorded);
    add_recorded(&recorded, origin, goldens);
    for (int frame = 0; frame < scene->frames; frame++) {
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
