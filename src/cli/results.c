#include "cli/results.h"

#include "base/file.h"
#include "base/path.h"
#include "cli/console.h"

#include <stdio.h>
#include <string.h>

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
#define REPORT_SIGNATURE "{\"command\":*\"counts\":|{\"score\":*\"caught\":|<?xml*<testsuite|<testsuite"
#define REPORT_OPENINGS                                                                                                \
    "{\"command\": \"test\"|{\"command\": \"diff\"|{\"score\":|<?xml version=\"1.0\" encoding=\"UTF-8\"?><testsuites"

static bool plan_report(const char *path, const char *option, OutputPlan *plan, Error *error)
{
    if (console_is_standard_output(path) ||
        output_plan_add(plan, &(Output){path, option, OUTPUT_TEXT, REPORT_SIGNATURE, REPORT_OPENINGS}, error))
        return true;
    if (error->kind == ERROR_INPUT && file_exists(path)) /* other tools' --json is a flag */
        error_append(error, ". Note that %s takes a file's name, or - for standard output", option);
    return false;
}

bool results_plan(const Options *options, OutputPlan *plan, Error *error)
{
    char *page = options->report != NULL ? path_join(options->report, REPORT_PAGE) : NULL;
    const Output output = {page, "--report", .signature = "<!*<title>emberbake report</title>"};
    bool ok = plan_report(options->json, "--json", plan, error) &&
              plan_report(options->junit, "--junit", plan, error) &&
              (page == NULL || output_plan_add(plan, &output, error));

    free(page);
    return ok;
}

static void append_indented(Text *text, const char *lines)
{
    for (size_t length = 0; *lines != '\0'; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        text_printf(text, "    %.*s\n", (int)length, lines);
    }
}

static bool differs_at_all(const Verdict *verdict)
{
    FOR_EACH (const Comparison, comparison, &verdict->comparisons)
        if (comparison->difference.largest > 0)
            return true;
    return false;
}

void results_print(const Options *options, const Verdict *verdict)
{
    const char *github = getenv("GITHUB_ACTIONS");
    Status status = verdict->outcome.status;
    Text text = {0};
    Text details = {0};

    if (status == STATUS_PASS && options->quiet && !verdict->outcome.tolerance_raised)
        return;

    text_printf(&text, "%s: ", verdict->name);
    if (verdict->outcome.updated)
        text_append(&text, "updated");
    else
        report_write_status(verdict, &text);
    text_append(&text, status == STATUS_PASS && !verdict->outcome.updated && verdict->details.count > 0 &&
                               differs_at_all(verdict)
                           ? ", within tolerance\n"
                           : "\n");
    for (size_t i = 0; i < verdict->details.count; i++) {
        if (status == STATUS_ERROR)
            text_printf(&details, "%s\n", verdict->details.items[i]);
        else
            append_indented(&text, verdict->details.items[i]);
    }
    if (status != STATUS_PASS && (options->github || (github != NULL && string_equal(github, "true"))))
        report_write_annotation(verdict, &text);

    fputs(text.data, results_stream(options));
    fflush(stdout);
    fputs(text_string(&details), stderr);
    text_free(&text);
    text_free(&details);
}

static int deliver(const Report *report, void (*write)(const Report *, Text *), const char *path)
{
    Text text = {0};

    if (path == NULL)
        return EXIT_SUCCESS;
    write(report, &text);
    return console_deliver(&text, path);
}

int results_exit_code(const Verdicts *verdicts)
{
    int code = EXIT_SUCCESS;

    for (size_t i = 0; i < verdicts->count; i++)
        if (verdicts->items[i].outcome.status != STATUS_PASS)
            code = exit_code_worst(code, exit_code_for(verdicts->items[i].outcome.error.kind));
    return code;
}

int results_finish(const Options *options, const Report *report)
{
    const Verdicts *verdicts = report->verdicts;
    size_t passed = report_count(verdicts, STATUS_PASS);
    char *page = options->report != NULL ? path_join(options->report, REPORT_PAGE) : NULL;
    int code = results_exit_code(verdicts);

    if (!options->quiet || code != EXIT_SUCCESS)
        fprintf(results_stream(options), "%zu passed, %zu failed\n", passed, verdicts->count - passed);

    code = exit_code_worst(code, deliver(report, report_write_json, options->json));
    code = exit_code_worst(code, deliver(report, report_write_junit, options->junit));
    code = exit_code_worst(code, deliver(report, report_write_html, page));
    free(page);
    return code;
}
