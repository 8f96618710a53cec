#include "harness/report.h"

#include "base/base64.h"
#include "base/embedded.h"
#include "base/file.h"
#include "base/path.h"
#include "base/printable.h"

#include <string.h>

size_t report_count(const Report *report, Status status)
{
    size_t count = 0;

    FOR_EACH (const Verdict, verdict, report->verdicts)
        count += verdict->outcome.status == status;
    FOR_EACH (const Verdict, problem, &report->problems)
        count += problem->outcome.status == status;
    return count;
}

size_t report_count_failures(const Report *report)
{
    return report->verdicts->count + report->problems.count - report_count(report, STATUS_PASS);
}

void report_free(Report *report)
{
    verdicts_free(&report->problems);
    string_list_free(&report->warnings);
    string_list_free(&report->orphans);
    string_list_free(&report->pruned);
}

static void write_causes(Text *text, unsigned causes, const char *quote)
{
    const char *separator = "";

    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        if ((causes & 1U << cause) != 0) {
            text_printf(text, "%s%s%s%s", separator, quote, cause_name(cause), quote);
            separator = ", ";
        }
    }
}

void report_write_status(const Verdict *verdict, Text *text)
{
    text_append(text, status_name(verdict->outcome.status));
    text_append(text, verdict->outcome.causes != 0 ? " (" : "");
    write_causes(text, verdict->outcome.causes, "");
    text_append(text, verdict->outcome.causes != 0 ? ")" : "");
}

/* JSON, which the HTML page holds too. */

/* A member of an object, after another. */
static void write_strings(Text *text, int indent, const char *key, const StringList *strings)
{
    text_printf(text, ",\n%*s\"%s\": [", indent, "", key);
    for (size_t i = 0; i < strings->count; i++) {
        text_append(text, i > 0 ? ", " : "");
        text_append_quoted(text, strings->items[i]);
    }
    text_append(text, "]");
}

static void write_comparison(Text *text, const Comparison *comparison, bool with_images)
{
    static const char *const views[VIEW_COUNT] = {"expected", "actual", "heat_map"};
    const Difference *difference = &comparison->difference;

    text_append(text, "{");
    if (comparison->frame >= 0)
        text_printf(text, "\"frame\": %d, ", comparison->frame);
    if (comparison->probe[0] != '\0') {
        text_append(text, "\"probe\": ");
        text_append_quoted(text, comparison->probe);
        text_append(text, ", ");
    }
    if (comparison->output[0] != '\0')
        text_printf(text, "\"output\": \"%s\", ", comparison->output);
    if (comparison->map != MAP_NONE)
        text_printf(text, "\"map\": \"%s\", ", MAPS[comparison->map].name);
    text_printf(text,
                "\"status\": \"%s\", \"differing_pixels\": %zu, \"allowed_pixels\": %zu, \"largest_difference\": %.6g, "
                "\"largest_at\": [%d, %d], "
                "\"expected_size\": [%d, %d], \"actual_size\": [%d, %d]",
                status_name(comparison->status), difference->differing, comparison->allowed, difference->largest,
                difference->x, difference->y, comparison->expected.width, comparison->expected.height,
                comparison->actual.width, comparison->actual.height);
    if (comparison->frame < 0)
        text_printf(text, ", \"hidden_pixels\": %zu", comparison->hidden);
    for (int view = 0; with_images && view < VIEW_COUNT; view++) {
        if (comparison->pngs[view].length > 0) {
            text_printf(text, ", \"%s\": \"", views[view]);
            base64_encode(comparison->pngs[view].data, comparison->pngs[view].length, text);
            text_append(text, "\"");
        }
    }
    text_append(text, "}");
}

static void write_verdict(Text *text, const Verdict *verdict, bool with_images)
{
    const Outcome *outcome = &verdict->outcome;

    text_append(text, "    {\n      \"name\": ");
    text_append_quoted(text, verdict->name);
    text_append(text, ",\n      \"file\": ");
    text_append_quoted(text, verdict->path);
    text_printf(text, ",\n      \"status\": \"%s\",\n      \"causes\": [", status_name(outcome->status));
    write_causes(text, outcome->causes, "\"");
    text_printf(text, "],\n      \"tolerance_raised\": %s", outcome->tolerance_raised ? "true" : "false");
    text_printf(text,
                ",\n      \"updated\": %s,\n      \"driver_differs\": %s,\n      \"tolerance\": %g,\n      "
                "\"seconds\": %.3f",
                outcome->updated ? "true" : "false", outcome->driver_differs ? "true" : "false", outcome->tolerance,
                outcome->seconds);
    write_strings(text, 6, "messages", &verdict->details);
    write_strings(text, 6, "warnings", &verdict->warnings);
    write_strings(text, 6, "written", &verdict->written);
    write_strings(text, 6, "removed", &verdict->removed);
    text_append(text, ",\n      \"frames\": [");
    for (size_t i = 0; i < verdict->comparisons.count; i++) {
        text_append(text, i > 0 ? ",\n        " : "\n        ");
        write_comparison(text, &verdict->comparisons.items[i], with_images);
    }
    text_append(text, verdict->comparisons.count > 0 ? "\n      ]\n    }" : "]\n    }");
}

static void write_verdicts(Text *text, const char *key, const Verdicts *verdicts, bool with_images)
{
    text_printf(text, ",\n  \"%s\": [", key);
    for (size_t i = 0; i < verdicts->count; i++) {
        text_append(text, i > 0 ? ",\n" : "\n");
        write_verdict(text, &verdicts->items[i], with_images);
    }
    text_append(text, verdicts->count > 0 ? "\n  ]" : "]");
}

static void write_json(const Report *report, Text *text, bool with_images)
{
    const char *result = report->is_unfinished ? "unfinished" : report_count_failures(report) > 0 ? "fail" : "pass";

    text_printf(text, "{\n  \"generator\": \"emberbake\",\n  \"command\": \"%s\",\n", report->command);
    if (report->audit != NULL)
        audit_write_json(report->audit, text);
    text_append(text, "  \"counts\": {");
    for (Status status = 0; status <= STATUS_ERROR; status++)
        text_printf(text, "%s\"%s\": %zu", status > 0 ? ", " : "", status_name(status), report_count(report, status));
    text_printf(text, "},\n  \"status\": \"%s\"", result);
    write_verdicts(text, "problems", &report->problems, with_images);
    write_strings(text, 2, "warnings", &report->warnings);
    write_strings(text, 2, "orphans", &report->orphans);
    write_strings(text, 2, "pruned", &report->pruned);
    write_verdicts(text, "scenes", report->verdicts, with_images);
    text_append(text, "\n}\n");
}

void report_write_json(const Report *report, Text *text)
{
    write_json(report, text, false);
}

void report_write_html(const Report *report, Text *text)
{
    Text json = {0};

    write_json(report, &json, true);
    embedded_fill_page("report.html", json.data, text);
    text_free(&json);
}

/* JUnit. */

static void append_lines(Text *xml, const char *prefix, const StringList *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        text_append(xml, prefix);
        text_append_xml(xml, lines->items[i]);
        text_append(xml, "\n");
    }
}

/* What JUnit calls a test's or a suite's output. Frees `output`. */
static void write_output(Text *text, int indent, Text *output, const StringList *warnings)
{
    if (output->length > 0)
        text_printf(text, "%*s<system-out>%s</system-out>\n", indent, "", output->data);
    text_clear(output);
    append_lines(output, "", warnings);
    if (output->length > 0)
        text_printf(text, "%*s<system-err>%s</system-err>\n", indent, "", output->data);
    text_free(output);
}

static void write_test_case(Text *text, const Report *report, const Verdict *verdict)
{
    Status status = verdict->outcome.status;
    const char *element = status == STATUS_ERROR ? "error" : "failure";
    Text body = {0};
    Text output = {0};

    if (status == STATUS_PASS) {
        text_append(&output, verdict->outcome.updated ? "updated\n" : "");
        append_lines(&output, "", &verdict->details);
    } else {
        text_printf(&body, "      <%s type=\"%s\" message=\"", element, status_name(status));
        report_write_status(verdict, &body);
        text_append(&body, "\">");
        append_lines(&body, "", &verdict->details);
        text_printf(&body, "</%s>\n", element);
    }
    append_lines(&output, "wrote ", &verdict->written);
    append_lines(&output, "removed ", &verdict->removed);
    write_output(&body, 6, &output, &verdict->warnings);

    text_printf(text, "    <testcase classname=\"emberbake.%s\" name=\"", report->command);
    text_append_xml(text, verdict->name);
    text_append(text, verdict->path[0] != '\0' ? "\" file=\"" : "");
    text_append_xml(text, verdict->path);
    text_printf(text, "\" time=\"%.3f\"", verdict->outcome.seconds);
    if (body.length > 0)
        text_printf(text, ">\n%s    </testcase>\n", body.data);
    else
        text_append(text, "/>\n");
    text_free(&body);
}

void report_write_junit(const Report *report, Text *text)
{
    Text output = {0};
    double seconds = 0;

    FOR_EACH (const Verdict, verdict, report->verdicts)
        seconds += verdict->outcome.seconds;
    char *totals = string_printf("name=\"emberbake %s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
                                 report->command, report->verdicts->count + report->problems.count,
                                 report_count(report, STATUS_FAIL) + report_count(report, STATUS_MISSING),
                                 report_count(report, STATUS_ERROR), seconds);

    text_printf(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n  <testsuite %s skipped=\"0\">\n",
                totals, totals);
    FOR_EACH (const Verdict, verdict, report->verdicts)
        write_test_case(text, report, verdict);
    FOR_EACH (const Verdict, problem, &report->problems)
        write_test_case(text, report, problem);
    append_lines(&output, "goldens with no scene: ", &report->orphans);
    append_lines(&output, "pruned ", &report->pruned);
    write_output(text, 4, &output, &report->warnings);
    text_append(text, "  </testsuite>\n</testsuites>\n");
    free(totals);
}

/* Markdown. Names and messages go inside HTML blocks, where nothing is taken for markup. */

enum { MOST_SUMMARY_ENTRIES = 50, MOST_SUMMARY_LINES = 12 };

static void append_block(Text *text, const StringList *lines, size_t most)
{
    text_append(text, "<pre>");
    for (size_t i = 0; i < lines->count && i < most; i++) {
        Text line = {0};

        text_append_printable(&line, lines->items[i]);
        text_append_xml(text, text_string(&line));
        text_append(text, "\n");
        text_free(&line);
    }
    if (lines->count > most)
        text_printf(text, "and %zu more lines\n", lines->count - most);
    text_append(text, "</pre>");
}

/* Those that failed; or those that passed, and have something to say. `count` runs on from one list to the next. */
static void summarize_verdicts(Text *text, const Verdicts *verdicts, bool passed, size_t *count)
{
    FOR_EACH (const Verdict, verdict, verdicts) {
        if ((verdict->outcome.status == STATUS_PASS) != passed || (passed && verdict->details.count == 0) ||
            ++*count > MOST_SUMMARY_ENTRIES)
            continue;

        Text name = {0};
        text_append_printable(&name, verdict->name);
        text_printf(text, "\n<details%s><summary><code>", passed || *count > 5 ? "" : " open");
        text_append_xml(text, text_string(&name));
        text_append(text, "</code>: ");
        report_write_status(verdict, text);
        text_append(text, "</summary>");
        append_block(text, &verdict->details, MOST_SUMMARY_LINES);
        text_append(text, "</details>\n");
        text_free(&name);
    }
}

void report_write_markdown(const Report *report, Text *text)
{
    size_t count = 0;

    text_printf(text, MARKDOWN_MARK "\n### emberbake %s: ", report->command);
    if (report->is_unfinished)
        text_append(text, "did not finish\n");
    else
        text_printf(text, "%zu passed, %zu failed\n", report_count(report, STATUS_PASS), report_count_failures(report));
    summarize_verdicts(text, &report->problems, false, &count);
    summarize_verdicts(text, report->verdicts, false, &count);
    summarize_verdicts(text, report->verdicts, true, &count);
    if (count > MOST_SUMMARY_ENTRIES)
        text_printf(text, "\nThe log and the report have %zu more.\n", count - MOST_SUMMARY_ENTRIES);
    if (report->warnings.count > 0) {
        text_printf(text, "\n<details><summary>%zu warning%s</summary>", report->warnings.count,
                    report->warnings.count > 1 ? "s" : "");
        append_block(text, &report->warnings, MOST_SUMMARY_ENTRIES);
        text_append(text, "</details>\n");
    }
}

/* Annotations for GitHub Actions. */

/* Both paths are absolute. */
static bool is_within(const char *folder, const char *path)
{
    size_t length = string_equal(folder, "/") ? 0 : strlen(folder);

    return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}

/* The top folder of the repository that holds the path, or NULL. In a worktree or a submodule, .git is a file. Within
 * the workspace it is the outermost, which is the one that was checked out; or with no .git, the workspace itself. */
static char *find_repository(const char *path, const char *workspace)
{
    bool in_workspace = workspace != NULL && is_within(workspace, path);
    char *found = NULL;
    char *folder = string_copy(path);

    for (bool more = true; more;) {
        char *mark = path_join(folder, ".git");
        char *parent = path_folder(folder);

        if (file_exists(mark)) {
            free(found);
            found = string_copy(folder);
        }
        more = !string_equal(folder, parent) && (in_workspace ? !string_equal(folder, workspace) : found == NULL);
        free(mark);
        free(folder);
        folder = parent;
    }
    free(folder);
    return found == NULL && in_workspace ? string_copy(workspace) : found;
}

/* Absolute paths of the file: first with every link followed, then with fewer and fewer, since a link in a repository
 * may lead out of it. */
static void list_absolute_paths(const char *path, const char *rest, StringList *paths)
{
    const char *name = path_name(path);
    char *real = file_resolve(path);
    char *folder = path_folder(path);
    bool names_nothing = name[0] == '\0' || string_equal(name, ".");
    char *longer = names_nothing ? string_copy(rest) : string_printf("/%s%s", name, rest);

    ARRAY_PUSH(paths, string_printf("%s%s", string_equal(real, "/") ? "" : real, rest));
    if (!string_equal(folder, path) && !string_equal(name, ".."))
        list_absolute_paths(folder, longer, paths);
    free(longer);
    free(folder);
    free(real);
}

/* The repository that the command runs in comes first, then any other. With none, the path stands as it is. */
static char *path_in_repository(const char *path)
{
    const char *variable = getenv("GITHUB_WORKSPACE");
    char *workspace = variable != NULL && variable[0] != '\0' ? file_resolve(variable) : NULL;
    char *here = file_resolve(".");
    char *own = find_repository(here, workspace);
    char *found = NULL;
    StringList paths = {0};

    list_absolute_paths(path, "", &paths);
    for (size_t i = 0; found == NULL && own != NULL && i < paths.count; i++) {
        char *root = workspace != NULL ? find_repository(paths.items[i], workspace) : NULL;

        if (is_within(own, paths.items[i]))
            found = path_between(root != NULL && is_within(own, root) ? root : own, paths.items[i]);
        free(root);
    }
    for (size_t i = 0; found == NULL && i < paths.count; i++) {
        char *root = find_repository(paths.items[i], workspace);

        found = root != NULL ? path_between(root, paths.items[i]) : NULL;
        free(root);
    }
    string_list_free(&paths);
    free(own);
    free(here);
    free(workspace);
    return found != NULL ? found : string_copy(path);
}

#define SPECIAL_IN_MESSAGE "%"
#define SPECIAL_IN_PROPERTY "%:,"

/* GitHub undoes its own escapes before it writes to the log, so a control character gets the printable kind. */
static void append_escaped(Text *text, const char *string, const char *special)
{
    Text encoded = {0};

    for (; *string != '\0'; string++)
        text_printf(&encoded, strchr(special, *string) != NULL ? "%%%02X" : "%c", *string);
    text_append_printable(text, text_string(&encoded));
    text_free(&encoded);
}

void annotation_write(const Verdict *verdict, Text *text)
{
    const Error *error = &verdict->outcome.error;
    bool has_line = error->line > 0 && file_exists(error->file); /* a built-in shader is no file */
    const char *file = has_line ? error->file : verdict->path;

    text_append(text, "::error ");
    if (file[0] != '\0') {
        char *path = path_in_repository(file);

        text_append(text, "file=");
        append_escaped(text, path, SPECIAL_IN_PROPERTY "\r\n"); /* it must match the file's name */
        text_append(text, ",");
        free(path);
    }
    if (has_line)
        text_printf(text, "line=%d,", error->line);
    text_append(text, "title=");
    append_escaped(text, verdict->name, SPECIAL_IN_PROPERTY);
    text_append(text, "::");
    report_write_status(verdict, text);
    for (size_t i = 0; i < verdict->details.count; i++) {
        text_append(text, "%0A");
        append_escaped(text, verdict->details.items[i], SPECIAL_IN_MESSAGE);
    }
    text_append(text, "\n");
}
