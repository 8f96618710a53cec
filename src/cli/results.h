/* Showing verdicts, for `test` and `diff`. */
#pragma once

#include "cli/options.h"
#include "export/output_plan.h"
#include "harness/report.h"

#include <stdio.h>

/* Standard output; but a report that goes there must have it to itself, and then standard error. */
FILE *results_stream(const Options *options);

/* Adds the reports that were asked for. */
bool results_plan(const Options *options, OutputPlan *plan, Error *error);

int results_exit_code(const Verdicts *verdicts);

/* Prints one verdict, unless it passed and --quiet is on. */
void results_print(const Options *options, const Verdict *verdict);

/* Prints the totals, writes the reports that were asked for, and returns the exit code. */
int results_finish(const Options *options, const Report *report);
