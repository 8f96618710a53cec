/* Getting ready to test or audit: finding the scenes and their variants, and checking every file that the run may write
 * or remove. */
#pragma once

#include "bake/request.h"
#include "harness/report_files.h"
#include "harness/runner.h"

/* What testing needs besides the request, which names the scenes and says how to load and draw them. */
typedef struct {
    const char *golden; /* the folder */
    StringList filters;
    double tolerance; /* negative for each scene's own */
    double timeout;   /* seconds for each scene */
    bool update, prune, exact, portable;
} TestOptions;

/* Zero may be freed. */
typedef struct {
    Verdicts verdicts;   /* one for each scene that is to be tested, not yet decided */
    StringList files;    /* of every scene found, selected or not */
    StringList names;    /* of those, and of the variants that are selected */
    StringList warnings; /* of the scenes and of the outputs */
    ShaderSet shaders;
    RunnerOptions runner;
} TestRun;

/* Selects the scenes of one shard. `orphans` gets the folders of goldens that have no scene. */
bool test_run_prepare(TestRun *run, const BakeRequest *request, const TestOptions *options, Span shard,
                      const ReportFiles *reports, StringList *orphans, Error *error);
void test_run_free(TestRun *run);
