#include "cli/results.h"

#include "base/interrupt.h"
#include "cli/console.h"

#include <errno.h>

FILE *results_stream(const Results *results)
{
    return report_files_take_standard_output(&results->files) ? stderr : stdout;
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

static void mark_unfinished(const Results *results)
{
    Report report = {results->report.command, &(Verdicts){0}, results->report.audit, .is_unfinished = true};
    Error error;

    error_set(&error, ERROR_NONE, "the run has not finished: it is still going, or it was killed or crashed");
    ARRAY_PUSH(&report.problems, make_error(results->options, &error));
    report_files_write_early(&results->files, &report);
    report_free(&report);
}

Results results_begin(const Options *options, Verdicts *verdicts)
{
    static const Audit nothing_tried;
    Results results = {.options = options,
                       .files = report_files_make(options->reports, &options->request.inputs, stdout),
                       .report = {COMMANDS[options->command]->name, verdicts,
                                  .audit = options->command == COMMAND_AUDIT ? &nothing_tried : NULL}};

    mark_unfinished(&results);
    return results;
}

void results_allow_writing(Results *results)
{
    results->files.are_checked = true;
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

bool results_prepare_test(Results *results, TestRun *run, Span shard, Error *error)
{
    const Options *options = results->options;
    bool ok = test_run_prepare(run, &options->request, &options->test, shard, &results->files, &results->report.orphans,
                               error);

    results_warn(results, &run->selection.warnings);
    if (ok)
        results_allow_writing(results);
    return ok;
}

static void annotate(const Results *results, const Verdict *verdict)
{
    const char *github = getenv("GITHUB_ACTIONS");
    Text text = {0};

    if (verdict->outcome.status != STATUS_PASS &&
        (results->options->github || (github != NULL && string_equal(github, "true"))))
        annotation_write(verdict, &text);
    fputs(text_string(&text), results_stream(results));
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
    console_say(results_stream(results), "%s: %s", verdict->name, status.data);
    text_free(&status);

    for (size_t i = 0; outcome->status != STATUS_ERROR && i < verdict->details.count; i++)
        console_say(results_stream(results), "    %s", verdict->details.items[i]);
    annotate(results, verdict);
    for (size_t i = 0; outcome->status == STATUS_ERROR && i < verdict->details.count; i++)
        console_say(stderr, "%s", verdict->details.items[i]);
}

void results_add_failure(Results *results, const char *name, const char *path, const char *message)
{
    Verdict verdict = make_problem(name, path);

    verdict_worsen(&verdict, STATUS_FAIL);
    ARRAY_PUSH(&verdict.details, string_copy(message));
    annotate(results, &verdict);
    ARRAY_PUSH(&results->report.problems, verdict);
}

void results_add_error(Results *results, const Error *error)
{
    Verdict verdict = make_error(results->options, error);

    console_fail(error);
    annotate(results, &verdict);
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
        console_say(results_stream(results), "%zu passed, %zu failed", report_count(report, STATUS_PASS), failures);
}

/* A report that cannot be written fails the run, which the others must then be written again to say. */
static bool write_reports(Results *results, bool streams)
{
    Error error;

    if (report_files_write(&results->files, &results->report, streams, &error))
        return true;
    results_add_error(results, &error);
    return false;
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
    Report *report = &results->report;
    Error error;

    if (!report->is_unfinished && !interrupt_check(&error))
        results_stop(results, &error);
    while (!write_reports(results, false) || !write_reports(results, true))
        continue;

    /* main prints this failure, by errno. */
    if (fflush(stdout) != 0 || ferror(stdout)) {
        int cause = errno;

        error_set(&error, ERROR_ENVIRONMENT, "cannot write to standard output");
        ARRAY_PUSH(&report->problems, make_error(results->options, &error));
        while (!write_reports(results, false))
            continue;
        errno = cause;
    }

    int code = exit_code_worst(worst_exit_code(report->verdicts), worst_exit_code(&report->problems));
    report_free(report);
    report_files_free(&results->files);
    return code;
}
