#include "harness/report.h"

#include "base/base64.h"
#include "base/embedded.h"

#include <string.h>

size_t report_count(const Verdicts *verdicts, Status status)
{
    size_t count = 0;

    for (size_t i = 0; i < verdicts->count; i++)
        count += verdicts->items[i].outcome.status == status;
    return count;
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

static void write_strings(Text *text, const StringList *strings)
{
    text_append(text, "[");
    for (size_t i = 0; strings != NULL && i < strings->count; i++) {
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
    if (comparison->map != MAP_NONE)
        text_printf(text, "\"map\": \"%s\", ", MAPS[comparison->map].name);
    text_printf(text,
                "\"status\": \"%s\", \"differing_pixels\": %zu, \"allowed_pixels\": %zu, \"largest_difference\": %.6g, "
                "\"largest_at\": [%d, %d], "
                "\"expected_size\": [%d, %d], \"actual_size\": [%d, %d]",
                status_name(comparison->status), difference->differing, comparison->allowed, difference->largest,
                difference->x, difference->y, comparison->expected.width, comparison->expected.height,
                comparison->actual.width, comparison->actual.height);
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
                "\"seconds\": %.3f,\n      \"messages\": ",
                outcome->updated ? "true" : "false", outcome->driver_differs ? "true" : "false", outcome->tolerance,
                outcome->seconds);
    write_strings(text, &verdict->details);
    text_append(text, ",\n      \"frames\": [");
    for (size_t i = 0; i < verdict->comparisons.count; i++) {
        text_append(text, i > 0 ? ",\n        " : "\n        ");
        write_comparison(text, &verdict->comparisons.items[i], with_images);
    }
    text_append(text, verdict->comparisons.count > 0 ? "\n      ]\n    }" : "]\n    }");
}

static void write_json(const Report *report, Text *text, bool with_images)
{
    text_printf(text, "{\n  \"command\": \"%s\",\n  \"counts\": {", report->command);
    for (Status status = 0; status <= STATUS_ERROR; status++)
        text_printf(text, "%s\"%s\": %zu", status > 0 ? ", " : "", status_name(status),
                    report_count(report->verdicts, status));
    text_append(text, "},\n  \"orphans\": ");
    write_strings(text, report->orphans);
    text_append(text, ",\n  \"scenes\": [\n");
    for (size_t i = 0; i < report->verdicts->count; i++) {
        write_verdict(text, &report->verdicts->items[i], with_images);
        text_append(text, i + 1 < report->verdicts->count ? ",\n" : "\n");
    }
    text_append(text, "  ]\n}\n");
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

static void write_test_case(Text *text, const Report *report, const Verdict *verdict)
{
    Status status = verdict->outcome.status;
    const char *element = status == STATUS_ERROR ? "error" : "failure";

    text_printf(text, "    <testcase classname=\"emberbake.%s\" name=\"", report->command);
    text_append_xml(text, verdict->name);
    text_append(text, "\" file=\"");
    text_append_xml(text, verdict->path);
    text_printf(text, "\" time=\"%.3f\"%s>", verdict->outcome.seconds, status == STATUS_PASS ? "/" : "");
    if (status != STATUS_PASS) {
        text_printf(text, "\n      <%s type=\"%s\" message=\"", element, status_name(status));
        report_write_status(verdict, text);
        text_append(text, "\">");
        for (size_t i = 0; i < verdict->details.count; i++) {
            text_append_xml(text, verdict->details.items[i]);
            text_append(text, "\n");
        }
        text_printf(text, "</%s>\n    </testcase>", element);
    }
    text_append(text, "\n");
}

void report_write_junit(const Report *report, Text *text)
{
    const Verdicts *verdicts = report->verdicts;
    double seconds = 0;

    for (size_t i = 0; i < verdicts->count; i++)
        seconds += verdicts->items[i].outcome.seconds;
    char *totals = string_printf("name=\"emberbake %s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
                                 report->command, verdicts->count,
                                 report_count(verdicts, STATUS_FAIL) + report_count(verdicts, STATUS_MISSING),
                                 report_count(verdicts, STATUS_ERROR), seconds);

    text_printf(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n  <testsuite %s skipped=\"0\">\n",
                totals, totals);
    for (size_t i = 0; i < verdicts->count; i++)
        write_test_case(text, report, &verdicts->items[i]);
    text_append(text, "  </testsuite>\n</testsuites>\n");
    free(totals);
}

static void append_escaped(Text *text, const char *string, const char *special)
{
    for (; *string != '\0'; string++)
        text_printf(text, strchr(special, *string) != NULL ? "%%%02X" : "%c", *string);
}

void report_write_annotation(const Verdict *verdict, Text *text)
{
    const char *in_message = "%\r\n";
    const char *in_property = "%\r\n:,";
    const Error *error = &verdict->outcome.error;

    text_append(text, "::error file=");
    append_escaped(text, error->line > 0 ? error->file : verdict->path, in_property);
    if (error->line > 0)
        text_printf(text, ",line=%d", error->line);
    text_append(text, ",title=");
    append_escaped(text, verdict->name, in_property);
    text_append(text, "::");
    report_write_status(verdict, text);
    for (size_t i = 0; i < verdict->details.count; i++) {
        append_escaped(text, "\n", in_message);
        append_escaped(text, verdict->details.items[i], in_message);
    }
    text_append(text, "\n");
}
