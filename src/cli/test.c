#include "base/file.h"
#include "base/hash.h"
#include "base/hash_map.h"
#include "base/path.h"
#include "base/printable.h"
#include "cli/console.h"
#include "cli/results.h"
#include "harness/golden_folder.h"
#include "import/find.h"

#include <string.h>

static bool has_unprintable(const char *word)
{
    for (size_t length = 0; *word != '\0'; word += length + (length == 0)) {
        length = string_character_length(word);
        if (length == 0 || character_is_control(word))
            return true;
    }
    return false;
}

/* A word that could not be printed or pasted as it is goes byte by byte, in $'...'. */
static void append_shell_word(Text *text, const char *word)
{
    if (has_unprintable(word)) {
        for (text_append(text, " $'"); *word != '\0'; word++)
            text_printf(text, *word >= ' ' && *word <= '~' && strchr("'\\", *word) == NULL ? "%c" : "\\%03o",
                        (unsigned char)*word);
        text_append(text, "'");
        return;
    }
    if (word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./=:,+-")] == '\0' &&
        word[0] != '=') {
        text_printf(text, " %s", word);
        return;
    }
    for (text_append(text, " '"); *word != '\0'; word++)
        text_printf(text, *word == '\'' ? "'\\'%c" : "%c", *word);
    text_append(text, "'");
}

/* With every option that changes what is drawn or how it is judged. */
static char *approval_command(const Options *options, const Verdict *verdict)
{
    const char *file = verdict->shader != NULL ? suite_shader_origin(verdict->shader) : verdict->path;
    char *path = string_printf("%s%s", file[0] == '-' ? "./" : "", file); /* or it would be an option */
    Text text = {0};

    text_append(&text, "to approve: emberbake test");
    append_shell_word(&text, path);
    text_append(&text, " --golden");
    append_shell_word(&text, options->test.golden);
    if (verdict->shader != NULL && verdict->shader->suite->path != NULL) {
        text_append(&text, " --filter");
        append_shell_word(&text, verdict->name);
    } else if (golden_folder_variant_of(verdict->name, verdict->path) != NULL) {
        text_append(&text, " --variant");
        append_shell_word(&text, golden_folder_variant_of(verdict->name, verdict->path));
    }
    for (size_t i = 0; i < options->request.overrides.count; i++) {
        text_append(&text, " --set");
        append_shell_word(&text, options->request.overrides.items[i].assignment);
    }
    if (options->request.shaders != NULL) {
        text_append(&text, " --shaders");
        append_shell_word(&text, options->request.shaders);
    }
    if (options->request.device.kind == DEVICE_NUMBERED)
        text_printf(&text, " --device %d", options->request.device.number);
    else if (options->request.device.kind != DEVICE_DEFAULT)
        text_printf(&text, " --device %s", options->request.device.kind == DEVICE_GPU ? "gpu" : "software");
    if (options->request.import.texture != NULL) {
        text_append(&text, " --texture");
        append_shell_word(&text, options->request.import.texture);
    }
    if (options->request.import.y_axis != Y_AXIS_AUTO)
        text_printf(&text, " --y-axis %s", options->request.import.y_axis == Y_AXIS_UP ? "up" : "down");
    if (options->request.import.engine != ENGINE_AUTO)
        text_printf(&text, " --engine %s", engine_name(options->request.import.engine));
    if (options->test.tolerance >= 0)
        text_printf(&text, " --tolerance %g", options->test.tolerance);
    text_append(&text, options->test.exact ? " --exact --update" : " --update");
    free(path);
    return text_release(&text);
}

typedef struct {
    Results *results;
    Progress progress;
} Watcher;

static void show_verdict(void *context, Verdict *verdict)
{
    Watcher *watcher = context;
    const TestOptions *test = &watcher->results->options->test;
    Status status = verdict->outcome.status;

    if ((status == STATUS_FAIL || status == STATUS_MISSING) && !verdict->outcome.blank &&
        !verdict->outcome.of_other_scene && test->against == NULL)
        ARRAY_PUSH(&verdict->details, approval_command(watcher->results->options, verdict));
    if (status == STATUS_PASS && test->strict && verdict->warnings.count > 0) {
        verdict_worsen(verdict, STATUS_FAIL);
        for (size_t i = 0; i < verdict->warnings.count; i++)
            ARRAY_PUSH(&verdict->details, string_printf("--strict: %s", verdict->warnings.items[i]));
    }
    progress_hide(&watcher->progress);
    results_print(watcher->results, verdict);
    progress_advance(&watcher->progress);
}

static void deal_with_orphan(Results *results, const char *folder)
{
    const Options *options = results->options;
    StringList files = {0};
    Error error;

    golden_folder_list_files(folder, &files);
    if (options->test.prune && files.count > 0 &&
        !golden_folder_remove(options->test.golden, folder, &files, &results->report.pruned, &error)) {
        results_add_error(results, &error);
    } else {
        char *message =
            string_printf("%s: %s with no %s%s%s", folder, files.count == 0 ? "numbered images" : "goldens",
                          path_is_shader(folder) ? "shader" : "scene",
                          strstr(path_name(folder), GOLDEN_VARIANT_MARK) != NULL ? " or variant" : "",
                          files.count == 0       ? "; no manifest lists them, so --prune leaves them"
                          : !options->test.prune ? "; --prune removes them"
                          : file_exists(folder)  ? ", removed; the files that its manifest did not list are left"
                                                 : ", removed");

        results_warn(results, &(StringList){&message, .count = 1});
        if (options->no_orphans && !options->test.prune)
            results_add_failure(results, folder, files.count > 0 ? files.items[files.count - 1] : folder, message);
        free(message);
    }
    string_list_free(&files);
}

/* Those of a scene have failed that scene. */
static void fail_on_other_warnings(Results *results)
{
    const Report *report = &results->report;
    HashMap of_scenes = {0};

    FOR_EACH (const Verdict, verdict, report->verdicts)
        for (size_t i = 0; i < verdict->warnings.count; i++)
            hash_map_add(&of_scenes, hash_string(0, verdict->warnings.items[i]), verdict);
    for (size_t i = 0; i < report->warnings.count; i++) {
        if (hash_map_get(&of_scenes, hash_string(0, report->warnings.items[i])) == NULL) {
            results_add_failure(results, "--strict", "", report->warnings.items[i]);
            console_say(results_stream(results), "--strict: %s", report->warnings.items[i]);
        }
    }
    hash_map_free(&of_scenes);
}

static int run(const Options *options)
{
    TestRun tests = {0};
    Results results = results_begin(options, &tests.selection.verdicts);
    Error error;
    bool ok = (options->test.against == NULL || !options->no_orphans ||
               FAIL_INPUT(&error, "--against uses no goldens, so it does not go with --no-orphans; remove one")) &&
              results_prepare_test(&results, &tests, options->request.shard, &error);
    Watcher watcher = {&results, progress_start(tests.selection.verdicts.count, options->quiet)};

    tests.runner.decided = show_verdict;
    tests.runner.context = &watcher;
    tests.runner.golden.monitor = progress_monitor(&watcher.progress);
    ok = ok && runner_run(&tests.selection.verdicts, &tests.runner, &error);
    progress_hide(&watcher.progress);

    if (!ok)
        results_stop(&results, &error);
    for (size_t i = 0; ok && i < results.report.orphans.count; i++)
        deal_with_orphan(&results, results.report.orphans.items[i]);
    if (ok && options->test.strict)
        fail_on_other_warnings(&results);
    results_print_totals(&results);

    int code = results_end(&results);
    test_run_free(&tests);
    return code;
}

const Command TEST_COMMAND = {
    .name = "test",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .reads_scenes = true,
    .also_takes = OPTION_NAMES("range", "variant", "shaders", "device", "shard", "overwrite"),
    .summary = "compare scenes and shaders with their goldens, or with a git revision",
    .details = "A PATH is a scene, a suite of shaders, or a shader's file. A folder means every scene and suite under "
               "it. A failure names what changed: the simulation, the "
               "appearance, "
               "a shader, a texture, the driver or emberbake itself. Only --update writes goldens.",
    .example = "emberbake test effects/ --golden golden --report report",
    .run = run,
};
