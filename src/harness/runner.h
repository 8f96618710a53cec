/* Running many tests, each in a worker process, and listing the files that an update touches. */
#pragma once

#include "bake/supervisor.h"
#include "export/files/output_plan.h"
#include "harness/golden.h"

typedef struct {
    GoldenOptions golden;
    DeviceChoice device;
    TaskNeeds *needs;                                 /* of each scene */
    double time_limit;                                /* seconds for each scene */
    void (*decided)(void *context, Verdict *verdict); /* may be NULL */
    void *context;
} RunnerOptions;

/* Tasks for the supervisor, with all but their functions. `golden` is set to the options that they should test with. */
Tasks runner_tasks(const RunnerOptions *options, size_t count, TaskNeeds *needs, GoldenOptions *golden);

/* In a worker: fills in one that verdict_for_same gave. */
void runner_test(Device *device, const GoldenOptions *options, Verdict *verdict);

/* Decides each verdict. Fails only if nothing can run: no driver, or an interrupt. */
bool runner_run(Verdicts *verdicts, const RunnerOptions *options, Error *error);

/* Decides a verdict from how its task ended, and from the packed verdict if it ended well. */
void runner_decide(Verdict *verdict, TaskResult result, double time_limit);

typedef struct {
    Output output;
    bool is_recorded; /* a manifest lists it, or it is a manifest that can be read */
} GoldenFile;

/* The files that --update and --prune may write or remove, gathered so that they can be checked before any work. Zero
 * is none. */
typedef struct {
    ARRAY(GoldenFile) files;
    Arena arena;
} GoldenFiles;

/* `root` holds all the goldens. `scene` is NULL for a shader, whose new pictures are not known yet. */
void golden_files_of_update(const char *root, const Verdict *verdict, const Scene *scene, GoldenFiles *goldens);
void golden_files_of_pruning(const char *folder, GoldenFiles *goldens);

bool golden_files_plan(const GoldenFiles *goldens, OutputPlan *plan, Error *error);
void golden_files_free(GoldenFiles *goldens);
