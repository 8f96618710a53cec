#include "cli/results.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/interrupt.h"
#include "base/path.h"
#include "cli/console.h"
#include "harness/report.h"

#include <errno.h>
#include <unistd.h>

/* Also by its name in /dev, which is written as any other stream is. */
static bool takes_standard_output(const char *path)
{
    return path != NULL && (string_equal(path, "-") || string_equal(path, "/dev/stdout"));
}

FILE *results_stream(const Options *options)
{
    return takes_standard_output(options->json) || takes_standard_output(options->junit) ? stderr : stdout;
}

#define REPORT_PAGE "index.html"
#define PAGE_SIGNATURE                                                                                                 \
    "<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\">"                                                  \
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>emberbake report</title>"

/* The JSON of versions 1.0.0 and 1.1.0 bears no mark, and is known by its first keys. */
#define REPORT_MARKS                                                                                                   \
    "{\"generator\": \"emberbake\", \"command\":|<?xml version=\"1.0\" encoding=\"UTF-8\"?><testsuites "               \
    "name=\"emberbake"
#define REPORT_OPENINGS                                                                                                \
    REPORT_MARKS "|{\"command\": \"test\", \"counts\": {\"pass\":|{\"command\": \"diff\", \"counts\": {\"pass\":"
#define REPORT_SIGNATURE                                                                                               \
    REPORT_OPENINGS "|{\"score\":*\"caught\":*\"survived\":*\"invalid\":*\"unreached\":*\"survivors\":"

/* A report that was asked for. */
typedef struct {
    Output output;
    void (*write)(const Report *report, Text *text);
    bool is_stream; /* it can be written only once */
    bool is_done;   /* it is not to be written again */
} ReportFile;

typedef struct {
    ReportFile items[3];
    size_t count;
    char *page; /* its path; free it */
} ReportFiles;

static ReportFiles list_reports(const Options *options)
{
    ReportFiles files = {.page = options->report != NULL ? path_join(options->report, REPORT_PAGE) : NULL};
    const ReportFile all[] = {
        {{options->json, "--json", OUTPUT_TEXT, REPORT_SIGNATURE, REPORT_OPENINGS}, .write = report_write_json},
        {{options->junit, "--junit", OUTPUT_TEXT, REPORT_SIGNATURE, REPORT_OPENINGS}, .write = report_write_junit},
        {{files.page, "--report", .signature = PAGE_SIGNATURE}, .write = report_write_html},
    };

    for (size_t i = 0; i < COUNT_OF(all); i++) {
        const char *path = all[i].output.path;

        if (path != NULL) {
            files.items[files.count] = all[i];
            files.items[files.count++].is_stream = console_is_standard_output(path) || file_is_stream(path);
        }
    }
    return files;
}

bool results_plan(const Options *options, OutputPlan *plan, Error *error)
{
    ReportFiles files = list_reports(options);
    bool ok = true;

    for (size_t i = 0; ok && i < files.count; i++) {
        const Output *output = &files.items[i].output;

        ok = files.items[i].is_stream || output_plan_add(plan, output, error);
        /* Other tools' --json is a flag. */
        if (!ok && output->path != files.page && error->kind == ERROR_INPUT && file_exists(output->path))
            error_append(error, ". Note that %s takes a file's name, or - for standard output", output->origin);
    }
    free(files.page);
    return ok;
}

/* Before the plan has passed, a path may be a mistake, and lead to a file of the user's. */
static bool may_write(const Results *results, const ReportFile *file)
{
    const StringList *operands = &results->options->operands;
    const Output *output = &file->output;

    if (results->may_write || takes_standard_output(output->path))
        return true;
    for (size_t i = 0; i < operands->count; i++)
        if (file_is_same(operands->items[i], output->path))
            return false;
    return !file->is_stream && ownership_file_matches(output->path, output->signature) &&
           ownership_describe_obstacle(output) == NULL;
}

/* What cannot be replaced, as on a full disk, must not stay either. Failing that too, it is emptied. */
static void discard(const char *path)
{
    char *target = file_resolve(path);
    Error ignored;

    if (!file_remove(target, &ignored) && truncate(target, 0) != 0)
        errno = 0; /* nothing more can be done, and the failure to write is reported */
    free(target);
}

static bool write_report(const Report *report, const ReportFile *file, Error *error)
{
    const char *path = file->output.path;
    Text text = {0};
    bool ok = true;

    file->write(report, &text);
    if (console_is_standard_output(path))
        fwrite(text.data, 1, text.length, stdout); /* main checks the stream */
    else
        ok = file_write(path, text.data, text.length, error);
    if (!ok && !file->is_stream)
        discard(path);
    text_free(&text);
    return ok;
}

static Verdict make_problem(const char *name, const char *path)
{
    return (Verdict){.name = string_copy(name), .path = string_copy(path), .is_decided = true};
}

static Verdict make_error(const Options *options, const Error *error)
{
    char *name = string_printf("emberbake %s", COMMANDS[options->command]->name);
    Verdict verdict = make_problem(name, "");

    verdict_set_error(&verdict, error);
    free(name);
    return verdict;
}

/* These are what a kill or a crash leaves. A failure to write them shows at the end. */
static void mark_unfinished(const Results *results)
{
    ReportFiles files = list_reports(results->options);
    Report report = {results->report.command, &(Verdicts){0}, results->report.audit, .is_unfinished = true};
    Error error;

    error_set(&error, ERROR_NONE, "the run has not finished: it is still going, or it was killed or crashed");
    ARRAY_PUSH(&report.problems, make_error(results->options, &error));
    for (size_t i = 0; i < files.count; i++)
        if (!files.items[i].is_stream && may_write(results, &files.items[i]))
            write_report(&report, &files.items[i], &error);
    report_free(&report);
    free(files.page);
}

Results results_begin(const Options *options, Verdicts *verdicts)
{
    static const Audit nothing_tried;
    Results results = {.options = options,
                       .report = {COMMANDS[options->command]->name, verdicts,
                                  .audit = options->command == COMMAND_AUDIT ? &nothing_tried : NULL}};

    mark_unfinished(&results);
    return results;
}

void results_allow_writing(Results *results)
{
    results->may_write = true;
    mark_unfinished(results);
}

void results_warn(Results *results, const StringList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++) {
        if (!string_list_contains(&results->report.warnings, warnings->items[i])) {
            console_say(stderr, "%s", warnings->items[i]);
            ARRAY_PUSH(&results->report.warnings, string_copy(warnings->items[i]));
        }
    }
}

static void annotate(const Options *options, const Verdict *verdict)
{
    const char *github = getenv("GITHUB_ACTIONS");
    Text text = {0};

    if (verdict->outcome.status != STATUS_PASS && (options->github || (github != NULL && string_equal(github, "true"))))
        annotation_write(verdict, &text);
    fputs(text_string(&text), results_stream(options));
    fflush(stdout);
    text_free(&text);
}

static bool differs_at_all(const Verdict *verdict)
{
    FOR_EACH (const Comparison, comparison, &verdict->comparisons)
        if (comparison->difference.largest > 0)
            return true;
    return false;
}

void results_print(Results *results, const Verdict *verdict)
{
    const Options *options = results->options;
    const Outcome *outcome = &verdict->outcome;
    Text status = {0};

    results_warn(results, &verdict->warnings);
    if (outcome->status == STATUS_PASS && options->quiet && !outcome->tolerance_raised)
        return;

    if (outcome->updated && outcome->status == STATUS_PASS)
        text_append(&status, "updated");
    else
        report_write_status(verdict, &status);
    if (outcome->status == STATUS_PASS && !outcome->updated && verdict->details.count > 0 && differs_at_all(verdict))
        text_append(&status, ", within tolerance");
    console_say(results_stream(options), "%s: %s", verdict->name, status.data);
    text_free(&status);

    for (size_t i = 0; outcome->status != STATUS_ERROR && i < verdict->details.count; i++)
        console_say(results_stream(options), "    %s", verdict->details.items[i]);
    annotate(options, verdict);
    for (size_t i = 0; outcome->status == STATUS_ERROR && i < verdict->details.count; i++)
        console_say(stderr, "%s", verdict->details.items[i]);
}

void results_add_failure(Results *results, const char *name, const char *path, const char *message)
{
    Verdict verdict = make_problem(name, path);

    verdict_worsen(&verdict, STATUS_FAIL);
    ARRAY_PUSH(&verdict.details, string_copy(message));
    annotate(results->options, &verdict);
    ARRAY_PUSH(&results->report.problems, verdict);
}

void results_add_error(Results *results, const Error *error)
{
    Verdict verdict = make_error(results->options, error);

    console_fail(error);
    annotate(results->options, &verdict);
    ARRAY_PUSH(&results->report.problems, verdict);
}

void results_stop(Results *results, const Error *error)
{
    Error untested;

    error_set(&untested, ERROR_NONE, "no verdict, as the run stopped first");
    FOR_EACH (Verdict, verdict, results->report.verdicts)
        if (!verdict->is_decided)
            verdict_set_error(verdict, &untested);
    results->report.is_unfinished = true;
    results_add_error(results, error);
}

void results_print_totals(const Results *results)
{
    const Report *report = &results->report;
    size_t failures = report_count_failures(report);

    if (!report->is_unfinished && (!results->options->quiet || failures > 0))
        console_say(results_stream(results->options), "%zu passed, %zu failed", report_count(report, STATUS_PASS),
                    failures);
}

/* Writes the files or the streams, until one fails. That fails the run, which the others must then be written to say.
 */
static bool write_reports(Results *results, ReportFiles *files, bool streams)
{
    Error error;

    for (size_t i = 0; i < files->count; i++) {
        ReportFile *file = &files->items[i];
        if (file->is_stream != streams || file->is_done || !may_write(results, file))
            continue;

        bool ok = write_report(&results->report, file, &error);
        file->is_done = streams || !ok;
        if (!ok) {
            results_add_error(results, &error);
            return false;
        }
    }
    return true;
}

static int worst_exit_code(const Verdicts *verdicts)
{
    int code = EXIT_SUCCESS;

    FOR_EACH (const Verdict, verdict, verdicts)
        if (verdict->outcome.status != STATUS_PASS)
            code = exit_code_worst(code, exit_code_for(verdict->outcome.error.kind));
    return code;
}

int results_end(Results *results)
{
    ReportFiles files = list_reports(results->options);
    Report *report = &results->report;
    Error error;

    if (!report->is_unfinished && !interrupt_check(&error))
        results_stop(results, &error);
    while (!write_reports(results, &files, false) || !write_reports(results, &files, true))
        continue;

    /* main prints this failure, by errno. */
    if (fflush(stdout) != 0 || ferror(stdout)) {
        int cause = errno;

        error_set(&error, ERROR_ENVIRONMENT, "cannot write to standard output");
        ARRAY_PUSH(&report->problems, make_error(results->options, &error));
        while (!write_reports(results, &files, false))
            continue;
        errno = cause;
    }

    int code = exit_code_worst(worst_exit_code(report->verdicts), worst_exit_code(&report->problems));
    report_free(report);
    free(files.page);
    return code;
}
