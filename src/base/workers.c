#include "base/workers.h"

#include "base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    void (*run)(void *context);
    void *context;
} Task;

struct Workers {
    pthread_mutex_t lock;
    pthread_cond_t work_arrived;
    pthread_cond_t work_left; /* a task was taken or finished */
    pthread_t *threads;
    Task *queue;
    size_t capacity; /* of both arrays */
    size_t started;
    size_t head;
    size_t queued;
    size_t unfinished;
    bool closing;
};

int workers_available(void)
{
    cpu_set_t allowed;

    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

static void *work(void *argument)
{
    Workers *workers = argument;

    pthread_mutex_lock(&workers->lock);
    while (workers->queued > 0 || !workers->closing) {
        if (workers->queued == 0) {
            pthread_cond_wait(&workers->work_arrived, &workers->lock);
            continue;
        }
        Task task = workers->queue[workers->head];
        workers->head = (workers->head + 1) % workers->capacity;
        workers->queued--;
        pthread_cond_signal(&workers->work_left);

        pthread_mutex_unlock(&workers->lock);
        task.run(task.context);
        pthread_mutex_lock(&workers->lock);

        workers->unfinished--;
        pthread_cond_signal(&workers->work_left);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

Workers *workers_create(int threads)
{
    Workers *workers = memory_allocate(1, sizeof *workers);

    workers->capacity = threads > 0 ? (size_t)threads : 0;
    workers->threads = memory_allocate(workers->capacity, sizeof *workers->threads);
    workers->queue = memory_allocate(workers->capacity, sizeof *workers->queue);
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->work_arrived, NULL);
    pthread_cond_init(&workers->work_left, NULL);
    return workers;
}

void workers_destroy(Workers *workers)
{
    if (workers == NULL)
        return;

    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_cond_broadcast(&workers->work_arrived);
    pthread_mutex_unlock(&workers->lock);
    for (size_t i = 0; i < workers->started; i++)
        pthread_join(workers->threads[i], NULL);

    pthread_cond_destroy(&workers->work_left);
    pthread_cond_destroy(&workers->work_arrived);
    pthread_mutex_destroy(&workers->lock);
    free(workers->queue);
    free(workers->threads);
    free(workers);
}

void workers_submit(Workers *workers, void (*task)(void *context), void *context)
{
    pthread_mutex_lock(&workers->lock);
    if (workers->started < workers->capacity && workers->unfinished >= workers->started &&
        pthread_create(&workers->threads[workers->started], NULL, work, workers) == 0)
        workers->started++;

    if (workers->started == 0) {
        pthread_mutex_unlock(&workers->lock);
        task(context);
        return;
    }

    while (workers->queued == workers->capacity)
        pthread_cond_wait(&workers->work_left, &workers->lock);
    workers->queue[(workers->head + workers->queued) % workers->capacity] = (Task){task, context};
    workers->queued++;
    workers->unfinished++;
    pthread_cond_signal(&workers->work_arrived);
    pthread_mutex_unlock(&workers->lock);
}

void workers_wait(Workers *workers)
{
    pthread_mutex_lock(&workers->lock);
    while (workers->unfinished > 0)
        pthread_cond_wait(&workers->work_left, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
}

typedef struct {
    void (*task)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
} Loop;

static void run_loop(void *argument)
{
    Loop *loop = argument;

    for (size_t index = loop->next++; index < loop->count; index = loop->next++)
        loop->task(loop->context, index);
}

/* Once the work is all taken, a thread that has yet to wake is not worth waiting for. On a busy machine that wait can
 * be far longer than a short loop. */
static void withdraw(Workers *workers, const void *context)
{
    pthread_mutex_lock(&workers->lock);
    while (workers->queued > 0 &&
           workers->queue[(workers->head + workers->queued - 1) % workers->capacity].context == context) {
        workers->queued--;
        workers->unfinished--;
    }
    pthread_mutex_unlock(&workers->lock);
}

void workers_for_each(Workers *workers, size_t count, void (*task)(void *context, size_t index), void *context)
{
    Loop loop = {.task = task, .context = context, .count = count};

    if (workers == NULL) {
        run_loop(&loop);
        return;
    }
    for (size_t helper = 0; helper < workers->capacity && helper + 1 < count; helper++)
        workers_submit(workers, run_loop, &loop);
    run_loop(&loop);
    withdraw(workers, &loop);
    workers_wait(workers);
}
