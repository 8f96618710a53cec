/* What a run of `test`, `diff` or `audit` finds: printed as it comes, and kept for the reports. The reports on disk are
 * true of the run at every moment, as they call it unfinished from results_begin until results_end. */
#pragma once

#include "cli/options.h"
#include "export/files/output_plan.h"
#include "harness/report.h"

#include <stdio.h>

typedef struct {
    const Options *options;
    Report report;
    bool may_write; /* the reports' paths are checked. Until then, only an earlier report is replaced */
} Results;

/* Call it before anything that can fail. `verdicts` may still be empty, and must last until results_end. */
Results results_begin(const Options *options, Verdicts *verdicts);

/* Standard output; but a report that goes there must have it to itself, and then standard error. */
FILE *results_stream(const Options *options);

/* Adds the reports that were asked for. Call results_allow_writing once the whole plan has passed. */
bool results_plan(const Options *options, OutputPlan *plan, Error *error);
void results_allow_writing(Results *results);

/* Prints and keeps those of the warnings that are new. */
void results_warn(Results *results, const StringList *warnings);

/* Prints one verdict with its warnings; only those, if it passed and --quiet is on. */
void results_print(Results *results, const Verdict *verdict);

/* Fails the run for a reason that is no scene's, which the caller prints. `path` is "" if it is no file's either. */
void results_add_failure(Results *results, const char *name, const char *path, const char *message);

/* Both print the error, and fail the run with it. After the second, the run counts as unfinished. */
void results_add_error(Results *results, const Error *error);
void results_stop(Results *results, const Error *error);

void results_print_totals(const Results *results);

/* Writes the reports, frees the results, and returns the exit code. */
int results_end(Results *results);
