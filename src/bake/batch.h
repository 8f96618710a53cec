/* What the commands that take many scenes share: each scene, for each variant, swept value, view, clip and seed, in one
 * process. A failure is printed and remembered, and the rest goes on. */
#pragma once

#include "bake/fitting.h"
#include "bake/image_options.h"
#include "cli/console.h"
#include "export/files/output_plan.h"

typedef struct {
    const Options *options;
    ImageOptions images;
    SceneSummaries scenes; /* those that are sound */
    SceneSummaries broken; /* the others, with only their path, name, variant and value */
    StringList swept_values;
    size_t take_count;
    OutputPlan plan; /* starts with every file that the scenes are read from */
    ShaderSet shaders;
    uint64_t drawing_hash;      /* of what decides every picture: the program's version and its shaders */
    bool shaders_read_progress; /* so a frame depends on its scene's length */
    Device *device;
    Progress progress;
    int exit_code;
    bool halted; /* by a failure that the rest would meet too */

    Take open_take;
    Scene *scene; /* of open_take */
    Fitting fitting;
    Arena arena;
} Batch;

/* Reads and checks every scene. False if there is nothing to do. Always end with batch_end. */
bool batch_begin(Batch *batch, const Options *options);

/* Returns the exit code. */
int batch_end(Batch *batch);

/* Prints the error. Is false, for `return batch_fail(...)`. */
bool batch_fail(Batch *batch, const Error *error);

/* In the order of scenes, variants, values, views, clips and then seeds. */
Take batch_take(const Batch *batch, size_t index);

/* A hash of all that any one frame of the take is made from, apart from its number and how it stores alpha. */
uint64_t batch_frame_inputs(const Batch *batch, Take take);

/* The same with the range of frames, for an output that holds them all. */
uint64_t batch_take_inputs(const Batch *batch, Take take);

/* Refuses a pattern that cannot be filled in. `per_frame` says whether {frame} can. */
bool batch_check_pattern(Batch *batch, const char *pattern, bool per_frame);

/* Whether the output with this index belongs to this run's --shard. */
bool batch_owns(const Batch *batch, size_t index);

/* Ends the planning: prints the plan's warnings, and starts the bar for the frames that are to be drawn. */
void batch_start_work(Batch *batch, size_t frames);

/* The take's scene, until the next call; NULL after a failure. */
const Scene *batch_open(Batch *batch, Take take);

/* Renders frames of the take into the sink, with the maps of --maps; it is left to finish. `backdrop` and `motion` are
 * as in a FrameJob. */
bool batch_render(Batch *batch, Take take, FrameList frames, AlphaMode alpha, Sink *sink, Image *backdrop,
                  MotionField *motion);

/* Prints the warnings, and empties the list. */
void batch_warn(Batch *batch, StringList *warnings);

static inline bool batch_writes_to_pipe(const Batch *batch)
{
    return batch->options->output != NULL && string_equal(batch->options->output, "-");
}

/* Prints a line of results, unless --quiet. */
void batch_say(Batch *batch, const char *format, ...) PRINTF_LIKE(2);
