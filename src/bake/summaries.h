/* Reading one scene of a batch, to learn what its takes will be. */
#pragma once

#include "bake/runs.h"

typedef struct {
    const Options *options;
    Monitor monitor;
    Arena *arena;         /* for the summaries' strings */
    StringList *warnings; /* appended to */
} SummaryJob;

/* Appends a summary for each view and clip, or on failure none. `start` has the members up to `has_variant`, and
 * `scene` is what take_open gives for it. */
bool summaries_add(const SummaryJob *job, SceneSummary start, const Scene *scene, SceneSummaries *summaries,
                   Error *error);
