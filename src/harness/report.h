/* Verdicts for people and for other programs. Names and messages stay text in every format. */
#pragma once

#include "harness/audit.h"
#include "harness/verdict.h"

typedef struct {
    const char *command; /* "test", "diff" or "audit" */
    Verdicts *verdicts;  /* borrowed, as is the next */
    const Audit *audit;  /* NULL for the other commands */
    Verdicts problems;   /* what fails the run and is no scene's fault. The path may be "" */
    bool is_unfinished;  /* it was refused or stopped, or is still going; a problem says which */
    StringList warnings; /* all of them, each once */
    StringList orphans;  /* folders */
    StringList pruned;   /* the files that were removed from those */
} Report;

void report_write_json(const Report *report, Text *text);
void report_write_junit(const Report *report, Text *text);

#define MARKDOWN_MARK "<!-- made by emberbake -->"

/* A short summary, as for a CI job's page or a pull request's comment. */
void report_write_markdown(const Report *report, Text *text);

/* One page that needs no other file. */
void report_write_html(const Report *report, Text *text);

/* Appends a GitHub Actions workflow command for a verdict that did not pass, so that the failure shows beside the file
 * that it is about. It names the file by its path in the repository. */
void annotation_write(const Verdict *verdict, Text *text);

/* "fail (shader, texture)" */
void report_write_status(const Verdict *verdict, Text *text);

/* Both count the scenes and the problems. A failure is anything but a pass. */
size_t report_count(const Report *report, Status status);
size_t report_count_failures(const Report *report);

void report_free(Report *report);
