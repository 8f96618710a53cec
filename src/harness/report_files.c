#include "harness/report_files.h"

#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"

#include <errno.h>
#include <unistd.h>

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

ReportFiles report_files_make(ReportPaths paths, const StringList *inputs, FILE *standard_output)
{
    ReportFiles files = {.page = paths.folder != NULL ? path_join(paths.folder, REPORT_PAGE) : NULL,
                         .inputs = inputs,
                         .standard_output = standard_output};
    const ReportFile all[] = {
        {{paths.json, "--json", OUTPUT_TEXT, REPORT_SIGNATURE, REPORT_OPENINGS}, .write = report_write_json},
        {{paths.junit, "--junit", OUTPUT_TEXT, REPORT_SIGNATURE, REPORT_OPENINGS}, .write = report_write_junit},
        {{paths.markdown, "--markdown", .signature = MARKDOWN_MARK}, .write = report_write_markdown},
        {{files.page, "--report", .signature = PAGE_SIGNATURE}, .write = report_write_html},
    };

    for (size_t i = 0; i < COUNT_OF(all); i++) {
        const char *path = all[i].output.path;

        if (path != NULL) {
            files.items[files.count] = all[i];
            files.items[files.count++].is_stream = string_equal(path, "-") || file_is_stream(path);
        }
    }
    return files;
}

void report_files_free(ReportFiles *files)
{
    free(files->page);
}

/* Also by its name in /dev, which is written as any other stream is. */
static bool is_standard_output(const ReportFile *file)
{
    return string_equal(file->output.path, "-") || string_equal(file->output.path, "/dev/stdout");
}

bool report_files_take_standard_output(const ReportFiles *files)
{
    FOR_EACH (const ReportFile, file, files)
        if (is_standard_output(file))
            return true;
    return false;
}

bool report_files_plan(const ReportFiles *files, OutputPlan *plan, Error *error)
{
    FOR_EACH (const ReportFile, file, files) {
        const Output *output = &file->output;

        if (file->is_stream || output_plan_add(plan, output, error))
            continue;
        /* Other tools' --json is a flag. */
        if (output->path != files->page && error->kind == ERROR_INPUT && file_exists(output->path))
            error_append(error, ". Note that %s takes a file's name, or - for standard output", output->origin);
        return false;
    }
    return true;
}

/* Before the plan has passed, a path may be a mistake, and lead to a file of the user's. */
static bool may_write(const ReportFiles *files, const ReportFile *file)
{
    const Output *output = &file->output;

    if (files->are_checked || is_standard_output(file))
        return true;
    for (size_t i = 0; i < files->inputs->count; i++)
        if (file_is_same(files->inputs->items[i], output->path))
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

static bool write_report(const ReportFiles *files, const ReportFile *file, const Report *report, Error *error)
{
    const char *path = file->output.path;
    Text text = {0};
    bool ok = true;

    file->write(report, &text);
    if (string_equal(path, "-"))
        fwrite(text.data, 1, text.length, files->standard_output); /* its owner checks the stream */
    else
        ok = file_write(path, text.data, text.length, error);
    if (!ok && !file->is_stream)
        discard(path);
    text_free(&text);
    return ok;
}

void report_files_write_early(const ReportFiles *files, const Report *report)
{
    Error ignored;

    FOR_EACH (const ReportFile, file, files)
        if (!file->is_stream && may_write(files, file))
            write_report(files, file, report, &ignored);
}

bool report_files_write(ReportFiles *files, const Report *report, bool streams, Error *error)
{
    FOR_EACH (ReportFile, file, files) {
        if (file->is_stream != streams || file->is_done || !may_write(files, file))
            continue;

        bool ok = write_report(files, file, report, error);
        file->is_done = streams || !ok;
        if (!ok)
            return false;
    }
    return true;
}
