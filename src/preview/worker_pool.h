/* The two workers: one makes the final frames, and one makes drafts while those are slow to come. The second is also
 * the spare, whose context is ready when the first has to be killed. */
#pragma once

#include "preview/reel_cache.h"
#include "preview/worker_part.h"

/* Zero may be freed. */
typedef struct {
    const PreviewSettings *settings;
    ReelCache *cache;
    Worker workers[QUALITY_COUNT];
    bool is_cold;  /* the first has been replaced, and has compiled none of the scene's shaders yet */
    Error trouble; /* why a worker last failed to start its driver */
} Crew;

/* Returns once one worker is ready. */
bool crew_start(Crew *crew, const PreviewSettings *settings, ReelCache *cache, Error *error);
void crew_free(Crew *crew);

/* Puts what the workers have sent into their reels, and replaces a worker that has died or is stuck. Never waits. */
void crew_collect(Crew *crew);

/* Has the workers draw what the reel lacks, and leave all else. With NULL they rest. */
void crew_direct(Crew *crew, Reel *reel);
