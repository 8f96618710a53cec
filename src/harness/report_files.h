/* The files that a run's reports go to. They are true of the run at every moment: from its start they call it
 * unfinished, and one that cannot be replaced is removed. */
#pragma once

#include "export/files/output_plan.h"
#include "harness/report.h"

#include <stdio.h>

/* Each is NULL if it is not wanted. The first three may be "-". */
typedef struct {
    const char *json, *junit, *markdown;
    const char *folder; /* for the HTML page */
} ReportPaths;

typedef struct {
    Output output;
    void (*write)(const Report *report, Text *text);
    bool is_stream; /* it can be written only once */
    bool is_done;   /* it is not to be written again */
} ReportFile;

typedef struct {
    ReportFile items[4];
    size_t count;
    char *page;
    const StringList *inputs; /* the paths that the run was given */
    FILE *standard_output;
    bool are_checked; /* set it once a plan with them has passed. Until then, only an earlier report is replaced */
} ReportFiles;

ReportFiles report_files_make(ReportPaths paths, const StringList *inputs, FILE *standard_output);
void report_files_free(ReportFiles *files);

/* Whether a report goes there, and so must have it to itself. */
bool report_files_take_standard_output(const ReportFiles *files);

bool report_files_plan(const ReportFiles *files, OutputPlan *plan, Error *error);

/* Writes the report to the files, to be what a kill or a crash leaves. A failure shows when they are written again. */
void report_files_write_early(const ReportFiles *files, const Report *report);

/* Writes the report to the files, or with `streams` to the others, until one fails. That one is not tried again. */
bool report_files_write(ReportFiles *files, const Report *report, bool streams, Error *error);
