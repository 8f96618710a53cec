/* The two workers: one makes the final frames, and one makes drafts while those are slow to come. The second is also
 * the spare, whose context is ready when the first has to be killed. */
#pragma once

#include "preview/cached_run.h"
#include "preview/messages.h"
#include "preview/settings.h"

#include <sys/types.h>

/* The server's hold on one worker process (worker.h), which cannot outlive it. Zero has no process. Times are those of
 * clock_seconds. */
typedef struct {
    pid_t process;
    Channel channel;
    bool is_ready;      /* its driver has started */
    double heard;       /* its last message, or the start of its job */
    int scenes;         /* how many it has read */
    double usual_bytes; /* the most memory that it held after any of its first few */

    bool is_busy; /* the rest is of its job */
    Job job;
    int next; /* the frame that is to come */
    double started;
    double first_frame_seconds; /* 0 until that has come */
    double frame_arrived;
    double stopped; /* when it was told to stop; or 0 */
} Worker;

/* Zero may be freed. */
typedef struct {
    const PreviewSettings *settings;
    RunCache *cache;
    Worker workers[QUALITY_COUNT];
    bool needs_shaders;  /* the first has been replaced, and has compiled none of the scene's shaders yet */
    Error start_failure; /* why a worker last failed to start its driver */
} WorkerPool;

/* Returns once one worker is ready. */
bool worker_pool_start(WorkerPool *pool, const PreviewSettings *settings, RunCache *cache, Error *error);
void worker_pool_free(WorkerPool *pool);

/* Puts what the workers have sent into their runs, and replaces a worker that has died or is stuck. Never waits. */
void worker_pool_collect(WorkerPool *pool);

/* Has the workers draw what the run lacks, and leave all else. With NULL they rest. */
void worker_pool_direct(WorkerPool *pool, CachedRun *run);
