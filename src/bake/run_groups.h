/* The takes that share one output, since -o gives them the same name: a sheet's animations, or a strip's rows. */
#pragma once

#include "bake/batch.h"

typedef struct {
    const char *path;
    ARRAY(Take) takes;
    StringList names; /* of each take: its scene's, with whatever tells it from the others */
    size_t frames;
    Extent largest_frame;
} TakeGroup;

/* The batch owns the groups, but for their takes and names. */
typedef ARRAY(TakeGroup *) TakeGroups;

TakeGroups take_groups_find(Batch *batch);
void take_groups_free(TakeGroups *groups);

/* Whether a scene that belongs in the group could not be read. If so it warns: an output that lacks a part must not
 * replace one that has them all. */
bool take_group_lacks_a_scene(Batch *batch, const TakeGroup *group);

static inline const char *take_group_origin(const TakeGroup *group)
{
    return group->takes.items[0].scene->path;
}
