#include "harness/supervisor.h"

#include "base/clock.h"
#include "base/file_write.h"
#include "base/interrupt.h"
#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 100, STARTUP_SECONDS = 120 };

typedef struct {
    pid_t process;
    int pipe;
} Worker;

static bool send_message(int pipe, const void *bytes, size_t length)
{
    return descriptor_write(pipe, &length, sizeof length) && descriptor_write(pipe, bytes, length);
}

/* Its first message is the Error of starting the driver, or empty. */
static _Noreturn void work(const Tasks *tasks, size_t first, int pipe)
{
    Error error = {0};
    Device *device = device_create(tasks->device, &error);
    bool ok = send_message(pipe, &error, device == NULL ? sizeof error : 0) && device != NULL;

    for (size_t index = first; ok && index < tasks->count; index++) {
        Text bytes = {0};

        tasks->run(tasks->context, device, index, &bytes);
        ok = interrupt_signal() == 0 && send_message(pipe, bytes.data, bytes.length);
        text_free(&bytes);
    }
    device_destroy(device);
    exit(EXIT_SUCCESS);
}

static TaskEnd receive(const Worker *worker, void *bytes, size_t length, double deadline)
{
    for (char *next = bytes; length > 0;) {
        struct pollfd waiting = {.fd = worker->pipe, .events = POLLIN};

        if (poll(&waiting, 1, POLL_MILLISECONDS) <= 0) {
            if (interrupt_signal() != 0 || clock_seconds() > deadline)
                return TASK_TIMED_OUT;
            continue;
        }

        ssize_t count = read(worker->pipe, next, length);
        if (count == 0 || (count < 0 && errno != EINTR))
            return TASK_CRASHED;
        next += count > 0 ? count : 0;
        length -= count > 0 ? (size_t)count : 0;
    }
    return TASK_DONE;
}

static TaskEnd receive_message(const Worker *worker, Text *bytes, double seconds)
{
    double deadline = clock_seconds() + seconds;
    TaskEnd end = receive(worker, &bytes->length, sizeof bytes->length, deadline);

    if (end != TASK_DONE) {
        bytes->length = 0;
        return end;
    }
    bytes->data = memory_reserve(bytes->data, &bytes->capacity, bytes->length + 1, 1);
    bytes->data[bytes->length] = '\0';
    return receive(worker, bytes->data, bytes->length, deadline + STARTUP_SECONDS);
}

/* Returns how it ended, or NULL if that was with success. */
static char *stop_worker(Worker *worker, bool by_force)
{
    int status = 0;

    if (by_force)
        kill(worker->process, SIGKILL);
    close(worker->pipe);
    while (waitpid(worker->process, &status, 0) < 0 && errno == EINTR)
        continue;
    *worker = (Worker){0};
    return process_describe_failure(status);
}

static bool start_worker(Worker *worker, const Tasks *tasks, size_t first, Text *bytes, Error *error)
{
    pid_t parent = getpid();
    int ends[2];

    fflush(NULL);
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL_ENVIRONMENT(error, "cannot make a pipe: %s", strerror(errno));

    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
            _exit(EXIT_FAILURE);
        work(tasks, first, ends[1]);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return FAIL_ENVIRONMENT(error, "cannot start a process: %s", strerror(errno));
    }

    *worker = (Worker){process, ends[0]};
    if (receive_message(worker, bytes, STARTUP_SECONDS) != TASK_DONE)
        return interrupt_check(error) &&
               FAIL_ENVIRONMENT(error, "the GL driver crashed or hung while starting; try `emberbake info`");
    if (bytes->length == sizeof *error)
        memcpy(error, bytes->data, sizeof *error);
    return bytes->length == 0;
}

bool supervisor_run(const Tasks *tasks, Error *error)
{
    Worker worker = {0};
    Text bytes = {0};
    bool ok = true;

    for (size_t index = 0; ok && index < tasks->count; index++) {
        ok = worker.process != 0 || start_worker(&worker, tasks, index, &bytes, error);
        if (!ok)
            break;

        double start = clock_seconds();
        TaskEnd end = receive_message(&worker, &bytes, tasks->time_limit);
        char *how = end != TASK_DONE ? stop_worker(&worker, end == TASK_TIMED_OUT) : NULL;

        ok = interrupt_check(error);
        if (ok)
            tasks->collect(tasks->context, index,
                           (TaskResult){end, how != NULL ? how : "it stopped early", &bytes, clock_seconds() - start});
        free(how);
    }

    char *how = worker.process != 0 ? stop_worker(&worker, !ok) : NULL;
    ok = ok && (how == NULL || FAIL_ENVIRONMENT(error, "the rendering process failed as it ended: %s", how));
    free(how);
    text_free(&bytes);
    return ok;
}
