/* The runs that share one output, since -o gives them the same name: a sheet's animations, or a strip's rows. */
#pragma once

#include "bake/batch.h"

typedef struct {
    const char *path;
    Runs runs;
    StringList names; /* of each run: its scene's, with whatever tells it from the others */
    size_t frames;
    Extent largest_frame;
} RunGroup;

/* The batch owns the groups, but for their runs and names. */
typedef ARRAY(RunGroup *) RunGroups;

RunGroups run_groups_find(Batch *batch);
void run_groups_free(RunGroups *groups);

/* Whether a scene that belongs in the group could not be read. If so it warns: an output that lacks a part must not
 * replace one that has them all. */
bool run_group_lacks_a_scene(Batch *batch, const RunGroup *group);

static inline const char *run_group_origin(const RunGroup *group)
{
    return group->runs.items[0].summary->choice.path;
}
