/* What a run of `test`, `diff` or `audit` finds: printed as it comes, and kept for the reports.
 * Those call the run unfinished from results_begin until results_end. */
#pragma once

#include "cli/options.h"
#include "harness/report_files.h"

typedef struct {
    const Options *options;
    Report report;
    ReportFiles files;
} Results;

/* Call it before anything that can fail. `verdicts` may still be empty, and must last until results_end. */
Results results_begin(const Options *options, Verdicts *verdicts);

/* Standard output; but a report that goes there must have it to itself, and then standard error. */
FILE *results_stream(const Results *results);

/* Call it once a plan of outputs with the reports' files in it has passed. */
void results_allow_writing(Results *results);

/* Prepares a run of the goldens, whose verdicts are those that the results began with, and prints its warnings. */
bool results_prepare_test(Results *results, TestRun *run, Span shard, Error *error);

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
