/* The life of a worker process, which does all that a scene could make hang or crash: reading, simulating, drawing.
 * It keeps its GL context from job to job, so a shader that has not changed is not compiled again. */
#pragma once

#include "preview/settings.h"

/* In a worker's environment. Its socket is its standard input. */
#define WORKER_VARIABLE "EMBERBAKE_PREVIEW_WORKER"

static inline bool this_process_is_worker(void)
{
    return getenv(WORKER_VARIABLE) != NULL;
}

/* Takes jobs until the server has gone. */
void worker_run(const PreviewSettings *settings);
