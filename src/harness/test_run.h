/* Getting ready to test or audit: finding the scenes and their variants, and checking every file that the run may write
 * or remove. */
#pragma once

#include "bake/request.h"
#include "harness/report_files.h"
#include "harness/runner.h"
#include "harness/selection.h"

/* What testing needs besides the request, which names the scenes and says how to load and draw them. */
typedef struct {
    const char *golden; /* the folder */
    StringList filters;
    double tolerance;    /* negative for each scene's own */
    double timeout;      /* seconds for each scene */
    const char *against; /* a git revision, or NULL */
    bool update, prune, exact, portable, strict;
} TestOptions;

/* Zero may be freed. */
typedef struct {
    TestSelection selection; /* its names come to include those of the variants that are selected */
    ShaderSet shaders, revision_shaders;
    RunnerOptions runner;
} TestRun;

/* Selects the scenes of one shard. `orphans` gets the folders of goldens that have no scene. */
bool test_run_prepare(TestRun *run, const BakeRequest *request, const TestOptions *options, Span shard,
                      const ReportFiles *reports, StringList *orphans, Error *error);
void test_run_free(TestRun *run);
