/* A pool of threads behind a bounded queue. One thread at a time may give a pool work. */
#pragma once

#include <stddef.h>

typedef struct Workers Workers;

/* The processors that this process may use. */
int workers_available(void);

/* Threads start on first need. With 0 of them, or if the system refuses any, tasks run on the caller's thread. */
Workers *workers_create(int threads);

/* Finishes the queued tasks first. */
void workers_destroy(Workers *workers);

/* Queues a task, waiting while as many are queued as there are threads. */
void workers_submit(Workers *workers, void (*task)(void *context), void *context);

/* Returns once every submitted task has finished. */
void workers_wait(Workers *workers);

/* Runs task(context, 0) to task(context, count - 1) in any order, on the pool and the caller's thread. The pool
 * may be NULL. */
void workers_for_each(Workers *workers, size_t count, void (*task)(void *context, size_t index), void *context);
