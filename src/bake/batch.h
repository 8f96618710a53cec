/* A request at work: its runs, its plan of outputs, and the scene and the driver in hand. Only the files of bake/ use
 * this. A failure is reported and remembered, and the rest goes on. */
#pragma once

#include "bake/bake.h"
#include "bake/fit.h"
#include "bake/fit_groups.h"
#include "export/files/output_plan.h"

/* Set the first three members; the rest starts as zero. */
typedef struct {
    const BakeRequest *request;
    const BakeListener *listener;
    bool checks_variants; /* loading a scene also reads each of its variants, for their mistakes */

    RunSummaries summaries;    /* of the scenes that are sound */
    ARRAY(SceneChoice) broken; /* the others */
    size_t run_count;
    OutputPlan plan; /* starts with every file that the scenes are read from */
    ShaderSet shaders;
    uint64_t shared_inputs;     /* a hash of what goes into every output: the program, its shaders and the request */
    bool shaders_read_progress; /* so a frame depends on its scene's length */
    Device *device;
    SimulationCache *cache;
    bool reuses_simulations; /* the output in hand does, so its runs go by way of the cache */
    bool has_failed;
    bool halted; /* by a failure that the rest would meet too */

    const Scene *loaded; /* the latest scene, which its other views and clips use too */
    SceneChoice loaded_choice;
    int loaded_seed;
    Scene shown; /* what batch_open last gave */
    Run open_run;

    FitGroups fit_groups;
    HashMap fits;  /* each Fit that has been found, by its key */
    Fit *fit;      /* the latest, which alone keeps its tapes */
    Runs fit_runs; /* its runs */

    /* For the open run, batch_draw plays the first in place of drawing; or in a worker records the second. */
    const Text *tape;
    Text *blank_tape;
    Arena arena;
} Batch;

/* Reads and checks every scene. False if there is nothing to do. Always end with batch_end, which is false if anything
 * has failed. */
bool batch_begin(Batch *batch);
bool batch_end(Batch *batch);

/* What becomes of a batch that has begun, for each BakeKind. Each is a file of outputs/. */
void bake_frames(Batch *batch);
void bake_sheets(Batch *batch);
void bake_videos(Batch *batch);
void bake_strips(Batch *batch);
void bake_scenes(Batch *batch);

/* These tell the listener. The first is false, for `return batch_fail(...)`. The second empties the list. */
bool batch_fail(Batch *batch, const Error *error);
void batch_warn(const Batch *batch, StringList *warnings);
void batch_made(const Batch *batch, const char *format, ...) PRINTF_LIKE(2);

/* False, as a failure, once the listener has cancelled the request. */
bool batch_goes_on(Batch *batch);

/* In the order of scenes, variants, values, views, clips and then seeds. */
Run batch_run(const Batch *batch, size_t index);

/* For a stamp: a hash of all that any one frame of the run is made from, apart from its number. */
uint64_t batch_frame_inputs(const Batch *batch, Run run);

/* The same with the range of frames, for an output that holds them all. */
uint64_t batch_run_inputs(const Batch *batch, Run run);

/* The most memory that fitting keeps frames in. */
double batch_fit_bytes(const Batch *batch);

/* Refuses a pattern for outputs' names that cannot be filled in. `per_frame` says whether {frame} can. */
bool batch_check_pattern(Batch *batch, const char *pattern, bool per_frame);

/* Whether the output with this index belongs to the request's shard. */
bool batch_owns(const Batch *batch, size_t index);

/* Ends the planning: gives the plan's warnings, and the number of frames that are to be drawn. */
void batch_start_work(Batch *batch, size_t frames);

/* A scene for the caller to destroy, whose warnings have been given already. */
const Scene *batch_load_apart(const Batch *batch, SceneChoice choice, int seed, Error *error);

/* The run's scene in its shot, fitted if the request says so. It lasts until the next call. NULL after a failure. */
const Scene *batch_open(Batch *batch, Run run);

/* How the request has these frames of an open scene drawn. The caller may change the job before batch_draw. */
FrameJob batch_frame_job(const Batch *batch, const Scene *scene, FrameList frames);

/* Draws the frames into the sink, which is left for the caller to finish. If the batch has a `blank_tape` they go there
 * instead, and this is false, so that the caller goes no further. */
bool batch_draw(Batch *batch, FrameJob job, Sink *sink);

/* As runs_plan_tasks, but false if this process cannot start workers, or if fitting has drawn the runs already. */
bool batch_plan_workers(const Batch *batch, const Runs *runs, bool sends_frames, Tasks *tasks);
