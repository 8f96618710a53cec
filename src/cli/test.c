#include "base/file.h"
#include "cli/batch.h"
#include "cli/results.h"
#include "cli/testing.h"
#include "harness/shelf.h"

#include <stdio.h>
#include <string.h>

static void append_shell_word(Text *text, const char *word)
{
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
    char *path =
        string_printf("%s%s", verdict->path[0] == '-' ? "./" : "", verdict->path); /* or it would be an option */
    Text text = {0};

    text_append(&text, "to approve: emberbake test");
    append_shell_word(&text, path);
    text_append(&text, " --golden");
    append_shell_word(&text, options->golden);
    if (shelf_variant_of(verdict->name, verdict->path) != NULL) {
        text_append(&text, " --variant");
        append_shell_word(&text, shelf_variant_of(verdict->name, verdict->path));
    }
    for (size_t i = 0; i < options->overrides.count; i++) {
        text_append(&text, " --set");
        append_shell_word(&text, options->overrides.items[i].assignment);
    }
    if (options->shaders != NULL) {
        text_append(&text, " --shaders");
        append_shell_word(&text, options->shaders);
    }
    if (options->device.kind == DEVICE_NUMBERED)
        text_printf(&text, " --device %d", options->device.number);
    else if (options->device.kind != DEVICE_DEFAULT)
        text_printf(&text, " --device %s", options->device.kind == DEVICE_GPU ? "gpu" : "software");
    if (options->texture != NULL) {
        text_append(&text, " --texture");
        append_shell_word(&text, options->texture);
    }
    if (options->y_axis != Y_AXIS_AUTO)
        text_printf(&text, " --y-axis %s", options->y_axis == Y_AXIS_UP ? "up" : "down");
    if (options->engine != ENGINE_AUTO)
        text_printf(&text, " --engine %s", engine_name(options->engine));
    if (options->tolerance >= 0)
        text_printf(&text, " --tolerance %g", options->tolerance);
    text_append(&text, options->exact ? " --exact --update" : " --update");
    free(path);
    return text_release(&text);
}

typedef struct {
    const Options *options;
    Progress progress;
    StringList *warnings_shown;
} Watcher;

static void show_verdict(void *context, Verdict *verdict)
{
    Watcher *watcher = context;
    Status status = verdict->outcome.status;

    if ((status == STATUS_FAIL || status == STATUS_MISSING) && !verdict->outcome.blank &&
        !verdict->outcome.of_other_scene)
        ARRAY_PUSH(&verdict->details, approval_command(watcher->options, verdict));
    progress_hide(&watcher->progress);
    console_warn_once(&verdict->warnings, watcher->warnings_shown);
    results_print(watcher->options, verdict);
    progress_advance(&watcher->progress);
}

static int deal_with_orphan(const Options *options, const char *folder)
{
    StringList files = {0};
    Error error;

    shelf_list_files(folder, &files);
    bool ok = !options->prune || files.count == 0 || shelf_remove(folder, &files, &error);
    if (ok && files.count == 0)
        fprintf(stderr, "%s: numbered images with no scene; no manifest lists them, so --prune leaves them\n", folder);
    else if (ok)
        fprintf(stderr, "%s: goldens with no scene%s\n", folder,
                !options->prune       ? "; --prune removes them"
                : file_exists(folder) ? ", removed; the files that its manifest did not list are left"
                                      : ", removed");
    string_list_free(&files);
    return ok ? EXIT_SUCCESS : console_fail(&error);
}

static int finish(const Options *options, const Testing *testing)
{
    const StringList *orphans = &testing->orphans;
    int code = options->no_orphans && !options->prune && orphans->count > 0 ? EXIT_DIFFERENT : EXIT_SUCCESS;

    for (size_t i = 0; i < orphans->count; i++)
        code = exit_code_worst(code, deal_with_orphan(options, orphans->items[i]));
    return exit_code_worst(code, results_finish(options, &(Report){"test", &testing->verdicts, orphans}));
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

static int run(const Options *options)
{
    Testing testing = {0};
    Error error;
    bool ok = check_options(options, &error) && testing_begin(&testing, options, options->shard, &error);
    Watcher watcher = {options, progress_start(testing.verdicts.count, options->quiet), &testing.warnings_shown};

    testing.suite.decided = show_verdict;
    testing.suite.context = &watcher;
    testing.suite.golden.warm_up = progress_warm_up_listener(&watcher.progress);
    ok = ok && suite_run(&testing.verdicts, &testing.suite, &error);
    progress_hide(&watcher.progress);

    int code = ok ? finish(options, &testing) : console_fail(&error);
    testing_end(&testing);
    return code;
}

const Command TEST_COMMAND = {
    .name = "test",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "compare scenes with their goldens",
    .details = "A PATH that is a folder means every scene under it. A failure names what changed: the simulation, the "
               "appearance, "
               "a shader, a texture, the driver or emberbake itself. Only --update writes goldens.",
    .example = "emberbake test effects/ --golden golden --report report",
    .run = run,
};
