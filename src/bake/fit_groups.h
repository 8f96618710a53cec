/* Which runs share a framing under --fit. The views and clips of a scene always do. So do all the runs on one sheet or
 * strip, since a game that picks between them needs them at one scale. */
#pragma once

#include "bake/runs.h"

typedef struct FitGroup FitGroup;

typedef struct {
    const BakeRequest *request;
    const RunSummaries *summaries;
    FitGroup **of_summary;
} FitGroups;

/* The arena holds the groups. */
FitGroups fit_groups_find(const BakeRequest *request, const RunSummaries *summaries, Arena *arena);

/* A hash of all that decides the run's framing. It is the same for the runs that share that. */
uint64_t fit_groups_key(const FitGroups *groups, Run run);

/* Those runs. Free the items. */
Runs fit_groups_runs(const FitGroups *groups, Run run);

/* Whether images of two sizes get as many pixels to a unit. A sweep of the size asks for one picture at several
 * resolutions instead. */
static inline bool request_fits_by_pixel(const BakeRequest *request)
{
    return request->sweep.key == NULL || !string_equal(request->sweep.key, "size");
}
