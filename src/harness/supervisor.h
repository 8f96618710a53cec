/* Running tasks in a second process, so that one which crashes the driver or hangs costs only itself. One worker, and
 * so one GL context, serves task after task until that happens. */
#pragma once

#include "render/gl/device.h"

typedef enum { TASK_DONE, TASK_CRASHED, TASK_TIMED_OUT } TaskEnd;

typedef struct {
    TaskEnd end;
    const char *how; /* of a crash: the signal's name, or the exit code */
    const Text *bytes;
    double seconds;
} TaskResult;

typedef struct {
    size_t count;
    double time_limit;                                                     /* seconds for each task */
    void (*run)(void *context, Device *device, size_t index, Text *bytes); /* in the worker */
    void (*collect)(void *context, size_t index, TaskResult result);       /* in this process, in order */
    void *context;
    DeviceChoice device;
} Tasks;

/* The caller must have no threads and no device. Fails if the driver cannot start, or on an interrupt. */
bool supervisor_run(const Tasks *tasks, Error *error);
