/* Every file that a command may write or remove, checked before any work: against the files that it reads, against its
 * other outputs, and against what is on the disk. Add all inputs first. Paths are compared with their links followed,
 * and only their hashes are kept. */
#pragma once

#include "base/hash_map.h"
#include "base/text.h"
#include "export/files/ownership.h"
#include "load/open.h"

/* Set the first two members; the rest starts as zero. */
typedef struct {
    bool overwrite;     /* files that emberbake did not write may be replaced, unless they are inputs */
    const char *advice; /* what to do about two outputs of one name */

    StringList warnings; /* for the caller to print */
    HashMap inputs, files, folders, folded_names;
    bool warned_of_case;
    char *folder, *real_folder; /* of the latest path, as given and as resolved */
} OutputPlan;

void output_plan_add_input(OutputPlan *plan, const char *path);

/* For a scene that could not be opened with these options: every file that it may name counts as an input. */
void output_plan_add_broken_scene(OutputPlan *plan, const char *path, const OpenOptions *options);

/* Refuses an output that is an input, has another's name, has no place to go, or would replace a file of the user's.
 * A stream, such as /dev/null, always passes. */
bool output_plan_add(OutputPlan *plan, const Output *output, Error *error);

/* The same checks for a file that may or may not be needed. It is not added. */
bool output_plan_try(OutputPlan *plan, const Output *output, Error *error);

/* Takes just the name, for a file that is another shard's to write or is written already. */
bool output_plan_reserve(OutputPlan *plan, const char *path, const char *origin, Error *error);

/* For a file that is known to be ours, and is to be replaced or removed: refuses only an input or a taken name. */
bool output_plan_add_own(OutputPlan *plan, const char *path, const char *origin, Error *error);

/* Sets the error for a name that the outputs of two origins share. Is false. */
bool output_plan_fail_named_twice(const OutputPlan *plan, const char *path, const char *first, const char *second,
                                  Error *error);

bool output_plan_has(OutputPlan *plan, const char *path);
void output_plan_free(OutputPlan *plan);
