/* Running tasks side by side in worker processes, so that one which crashes the driver or hangs costs only itself. A
 * worker, and so its GL context, serves task after task until that happens. */
#pragma once

#include "base/interrupt.h"
#include "render/gl/device.h"

typedef enum { TASK_DONE, TASK_CRASHED, TASK_TIMED_OUT } TaskEnd;

typedef struct {
    TaskEnd end;
    const char *how; /* of a crash: the signal's name, or the exit code */
    Text *bytes;     /* the collector may take them over, and leave this empty */
    double seconds;
} TaskResult;

/* Sets the error for a task on this file that ended with TASK_CRASHED. */
void task_describe_crash(TaskResult result, const char *path, Error *error);

typedef struct {
    double bytes; /* its peak memory. Tasks run at once only while the machine has room for them all */
    bool follows; /* it shares work with the task before it, so the same worker takes it next */
} TaskNeeds;

typedef struct {
    size_t count;
    TaskNeeds *needs; /* one for each */
    int jobs;         /* the most to run at once */

    /* Seconds for each task. Those that run at once share the clock, as they do the processors, so a task that is in
     * time alone is in time beside others. */
    double time_limit;

    void (*run)(void *context, Device *device, size_t index, Text *bytes); /* in a worker */
    void (*collect)(void *context, size_t index, TaskResult result);       /* in this process, in order */
    void *context;
    DeviceChoice device;
    const bool *is_over; /* if not NULL, `collect` may set this, and the other tasks are then given up */

    /* These hear of the workers' progress in this process, at least ten times a second. Each may be NULL. */
    Monitor monitor;
    void (*frame_done)(void *monitor_context);
} Tasks;

/* For a task, in its worker: what it tells these reaches the two above. They ignore the context. */
Monitor worker_monitor(void *context);
void worker_frame_done(void *context);

/* How many workers the tasks can keep busy, with `count`, `needs` and `jobs` set. */
int supervisor_count_workers(const Tasks *tasks);

/* The threads that each of those should use. If `jobs` is all of the machine, each may use them all, so that the last
 * task to end is not held back. */
int supervisor_count_threads(const Tasks *tasks);

/* The caller must have no threads and no device. Fails if the driver cannot start, or on an interrupt; the tasks that
 * were done by then are still collected. */
bool supervisor_run(const Tasks *tasks, Error *error);
