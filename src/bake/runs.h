/* The runs that a request asks for. A run is one scene in one variant, with one swept value, view, clip and seed. */
#pragma once

#include "bake/frame_loop.h"
#include "bake/request.h"
#include "bake/supervisor.h"
#include "export/files/template.h"
#include "load/open.h"

/* What picks one loaded scene, apart from the seed. Its views and clips all share that. */
typedef struct {
    const char *path, *name;
    const char *variant; /* NULL for the scene as it is written */
    const char *value;   /* of the sweep, or NULL */
} SceneChoice;

/* What planning needs to know of a run. None of it depends on the seed, so the runs of all seeds share one. */
typedef struct {
    SceneChoice choice;
    const char *variant, *view; /* as they stand in names; each NULL without its option */
    Shot shot;                  /* before any fitting */
    size_t family;              /* the same for the views and clips of one choice */
    int seed;                   /* the scene's own, or the first that the request gives */
    Extent size;
    int frames;                   /* in the whole scene, or the clip */
    int first_frame, frame_count; /* of those that are asked for */
    bool loops, is_imported, is_opaque, asks_for_transparency, is_pixel_art;
    uint64_t hash;                      /* of the scene in its shot */
    uint64_t simulation;                /* its simulation_key */
    double drawing_bytes, cached_bytes; /* the estimates for drawing it, and for keeping its simulation */
    bool is_simulated;                  /* planning has left that in the cache */
} RunSummary;

typedef ARRAY(RunSummary) RunSummaries;

/* There may be a million, so they are made when asked for. */
typedef struct {
    const RunSummary *summary;
    int seed;
} Run;

typedef ARRAY(Run) Runs;

TemplateValues run_values(Run run);

/* It is the same for runs that can share a simulation; but 0 if that is too quick to be worth it. */
uint64_t run_simulation(Run run);

/* Whether the runs are better drawn side by side than in turn, by workers that may have to send back all the frames. If
 * so, `tasks` gets all but its functions; free its `needs`. */
bool runs_plan_tasks(const BakeRequest *request, const Runs *runs, bool sends_frames, Tasks *tasks);

/* All of its frames. Free the items. */
FrameList run_frames(Run run);

/* How the request has every scene opened. The result borrows from the request. */
OpenOptions request_opening(const BakeRequest *request);

/* The variants of the file that the request names; none if it names none, or `all` and there are none. Whether the file
 * has a variant that is named shows only when that is loaded. */
bool request_list_variants(const BakeRequest *request, const char *path, StringList *names, Error *error);

/* `opening` starts as request_opening gives it. `seed` counts only if the request has `seeds`. `warnings` may be NULL.
 */
const Scene *request_load(const BakeRequest *request, OpenOptions opening, SceneChoice choice, int seed,
                          StringList *warnings, Error *error);

/* The shot of a run that is no view and no clip. */
Shot request_shot(const BakeRequest *request);

/* How the request has a scene drawn. The caller adds the frames, and whatever it wants to hear of them. `shaders` are
 * those loaded from the request's folder, if it names one. */
FrameJob request_frame_job(const BakeRequest *request, const Scene *scene, Device *device, const ShaderSet *shaders,
                           Monitor monitor);

typedef struct {
    const BakeRequest *request;
    Monitor monitor;
    SimulationCache *cache; /* NULL if nothing is to be drawn */
    Arena *arena;           /* for the summaries' strings */
    StringList *warnings;   /* appended to */
} SummaryJob;

/* Checks a loaded scene against the request, and appends a summary for each view and clip; or on failure none. */
bool run_summaries_add(const SummaryJob *job, SceneChoice choice, const Scene *scene, RunSummaries *summaries,
                       Error *error);

/* The variant as it stands in the names of outputs, or NULL if the request chooses none. */
static inline const char *choice_variant_name(const BakeRequest *request, SceneChoice choice)
{
    return choice.variant != NULL ? choice.variant : variants_are_chosen(&request->variants) ? "default" : NULL;
}
