#include "preview/worker_part.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/process.h"
#include "preview/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The program is run afresh, since a mere fork would hold on to the server's frames and connections. It has a group of
 * its own, so that Ctrl-C reaches only the server. What a driver prints goes to standard error. */
static _Noreturn void become_painter(const PreviewSettings *settings, pid_t server, int socket)
{
    char **arguments = memory_allocate(settings->own_command.count + 1, sizeof *arguments);

    memcpy(arguments, settings->own_command.items, settings->own_command.count * sizeof *arguments);
    signal(SIGTTOU, SIG_IGN);
    if (setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == server &&
        dup2(socket, STDIN_FILENO) >= 0 && fcntl(STDIN_FILENO, F_SETFD, 0) == 0 &&
        dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 && setenv(PAINTER_VARIABLE, "1", true) == 0)
        execv("/proc/self/exe", arguments);
    _exit(127);
}

bool worker_start(Worker *worker, const PreviewSettings *settings, Error *error)
{
    pid_t server = getpid();
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL_ENVIRONMENT(error, "cannot make a socket: %s", strerror(errno));

    pid_t process = fork();
    int failure = errno;
    if (process == 0)
        become_painter(settings, server, ends[1]);
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return FAIL_ENVIRONMENT(error, "cannot start a process: %s", strerror(failure));
    }
    *worker = (Worker){.process = process, .channel.socket = ends[0], .heard = clock_seconds()};
    return true;
}

char *worker_end(Worker *worker)
{
    int status = 0;

    if (worker->process == 0)
        return NULL;
    kill(worker->process, SIGKILL);
    while (waitpid(worker->process, &status, 0) < 0 && errno == EINTR)
        continue;
    channel_close(&worker->channel);
    *worker = (Worker){0};
    return process_describe_failure(status);
}

/* 0 if that cannot be found. */
static double resident_bytes(pid_t process)
{
    char *path = string_printf("/proc/%d/statm", process);
    Text sizes = {0};
    Error ignored;
    const char *second = file_read(path, MEGABYTE, &sizes, &ignored) ? strchr(sizes.data, ' ') : NULL;
    double pages = second != NULL ? strtod(second, NULL) : 0;

    text_free(&sizes);
    free(path);
    return pages * (double)sysconf(_SC_PAGESIZE);
}

bool worker_has_swollen(Worker *worker)
{
    enum { FIRST_SCENES = 4, MOST_GROWTH = 40 * MEGABYTE };
    double bytes = resident_bytes(worker->process);

    if (worker->scenes <= FIRST_SCENES)
        worker->usual_bytes = maths_max(worker->usual_bytes, bytes);
    return bytes > worker->usual_bytes + MOST_GROWTH;
}

void worker_give(Worker *worker, Job job, const char *selection)
{
    worker->is_busy = true;
    worker->job = job;
    worker->next = job.first;
    worker->started = worker->heard = clock_seconds();
    worker->first_frame_seconds = worker->stopped = 0;
    channel_send(&worker->channel, (Message){MESSAGE_JOB, &job, sizeof job, selection, strlen(selection)});
}

void worker_stop(Worker *worker)
{
    if (worker->stopped > 0)
        return;
    worker->stopped = clock_seconds();
    channel_send(&worker->channel, (Message){.kind = MESSAGE_STOP});
}
