/* Which takes share a --fit. The views and clips of a run always do; so do all the runs on one sheet or strip, since a
 * game that picks between them needs them at one scale. */
#pragma once

#include "bake/fit.h"
#include "bake/runs.h"
#include "base/hash_map.h"

typedef struct FitGroup FitGroup;

/* Zero may be freed. */
typedef struct {
    const Options *options;
    const SceneSummary *first;
    FitGroup **group_of; /* each summary's */
    ARRAY(FitGroup *) groups;
    HashMap found; /* each Fit, by its hash */
    Arena arena;
} Fitting;

/* The summaries must stay where they are. */
Fitting fitting_make(const Options *options, const SceneSummaries *scenes);
void fitting_free(Fitting *fitting);

/* Of all the runs that decide the take's framing. */
uint64_t fitting_hash(const Fitting *fitting, Take take);

/* Worked out once for all that share it. `job` needs only its members from `device` on. NULL after a failure. */
const Fit *fitting_find(Fitting *fitting, Take take, FitJob job, StringList *warnings, Error *error);
