/* What the commands that take many scenes share: each scene, for each seed, for each swept value, in one process.
 * A failure is printed and remembered, and the rest goes on. */
#pragma once

#include "base/file.h"
#include "cli/console.h"
#include "cli/options.h"
#include "export/frames.h"
#include "export/open.h"
#include "export/template.h"

/* One run of one scene. */
typedef struct {
    const char *path;
    Override changes[2]; /* the seed and the swept value, where there are any */
    size_t change_count;
    TemplateValues values;
    FrameList frames;
    Extent size;
} Take;

typedef struct {
    const Options *options;
    ARRAY(Take) takes; /* those whose scene is sound */
    ARRAY(FileIdentity) inputs;
    ShaderSet shaders;
    Device *device;
    Progress progress;
    int exit_code;
    bool halted; /* by a failure that the rest would meet too */

    const Take *open_take;
    Scene *scene;         /* of open_take */
    bool seeds_share_fit; /* --fit finds one camera for all the seeds of a scene */
    const Take *fitted_take;
    const char *fitted_camera; /* of fitted_take, as an assignment */
    Arena arena;
} Batch;

/* Reads and checks every scene. False if there is nothing to do. Always end with batch_end. */
bool batch_begin(Batch *batch, const Options *options);

/* Returns the exit code. */
int batch_end(Batch *batch);

/* Prints the error. Is false, for `return batch_fail(...)`. */
bool batch_fail(Batch *batch, const Error *error);

/* Refuses a pattern that cannot be filled in. `per_frame` says whether {frame} can. */
bool batch_check_pattern(Batch *batch, const char *pattern, bool per_frame);

/* Refuses a name that is in the list twice, or is a scene's own file. Sorts the list. */
bool batch_check_names(Batch *batch, StringList *names);

/* Whether the output with this index belongs to this run's --shard. */
bool batch_owns(const Batch *batch, size_t index);

/* Starts the bar, for the frames of all takes as they now stand. */
void batch_start_progress(Batch *batch);

/* The take's scene, until the next call; NULL after a failure. */
const Scene *batch_open(Batch *batch, const Take *take);

/* Renders the take's frames into the sink, which is left to finish. `backdrop` is as in a FrameJob. */
bool batch_render(Batch *batch, const Take *take, AlphaMode alpha, Sink *sink, Image *backdrop);

/* Prints the warnings, and empties the list. */
void batch_warn(Batch *batch, StringList *warnings);

static inline bool batch_writes_to_pipe(const Batch *batch)
{
    return batch->options->output != NULL && string_equal(batch->options->output, "-");
}

/* Prints a line of results, unless --quiet. */
void batch_say(Batch *batch, const char *format, ...) PRINTF_LIKE(2);

/* The scene options that the command line gives. */
OpenOptions options_for_opening(const Options *options);
