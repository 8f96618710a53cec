#include "preview/worker_pool.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/process.h"
#include "preview/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The program is run afresh, since a mere fork would hold on to the server's frames and connections. It has a group of
 * its own, so that Ctrl-C reaches only the server. What a driver prints goes to standard error. */
static _Noreturn void become_worker(const PreviewSettings *settings, pid_t server, int socket)
{
    char **arguments = memory_allocate((size_t)settings->word_count + 2, sizeof *arguments);

    arguments[0] = "emberbake";
    memcpy(arguments + 1, settings->words, (size_t)settings->word_count * sizeof *arguments);
    signal(SIGTTOU, SIG_IGN);
    if (setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == server &&
        dup2(socket, STDIN_FILENO) >= 0 && fcntl(STDIN_FILENO, F_SETFD, 0) == 0 &&
        dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 && setenv(WORKER_VARIABLE, "1", true) == 0)
        execv("/proc/self/exe", arguments);
    _exit(127);
}

static bool worker_start(Worker *worker, const PreviewSettings *settings, Error *error)
{
    pid_t server = getpid();
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL_ENVIRONMENT(error, "cannot make a socket: %s", strerror(errno));

    pid_t process = fork();
    int failure = errno;
    if (process == 0)
        become_worker(settings, server, ends[1]);
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return FAIL_ENVIRONMENT(error, "cannot start a process: %s", strerror(failure));
    }
    *worker = (Worker){.process = process, .channel.socket = ends[0], .heard = clock_seconds()};
    return true;
}

/* Kills it, if it still runs. Returns how it ended, as process_describe_failure does. */
static char *worker_end(Worker *worker)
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

/* Call it after each job. Says whether the process has grown so much that a new one is worth starting: a driver keeps
 * each shader that it has compiled, and every save may bring another. */
static bool worker_has_grown(Worker *worker)
{
    enum { FIRST_SCENES = 4, MOST_GROWTH = 40 * MEGABYTE };
    double bytes = resident_bytes(worker->process);

    if (worker->scenes <= FIRST_SCENES)
        worker->usual_bytes = maths_max(worker->usual_bytes, bytes);
    return bytes > worker->usual_bytes + MOST_GROWTH;
}

/* It may be given a job before it is ready. */
static void worker_give(Worker *worker, Job job, const char *selection)
{
    worker->is_busy = true;
    worker->job = job;
    worker->next = job.first;
    worker->started = worker->heard = clock_seconds();
    worker->first_frame_seconds = worker->stopped = 0;
    channel_send(&worker->channel, (Message){MESSAGE_JOB, &job, sizeof job, selection, strlen(selection)});
}

/* Asks it to leave its job. It stays busy until it has. */
static void worker_stop(Worker *worker)
{
    if (worker->stopped > 0)
        return;
    worker->stopped = clock_seconds();
    channel_send(&worker->channel, (Message){.kind = MESSAGE_STOP});
}

/* Directing the two workers. */

/* A worker that is told to stop is worth waiting for, since it has the scene's shaders compiled. It is killed once it
 * has been silent for the second of these times; or after the first, if its pictures are out of date. */
#define STOP_SECONDS 0.25
#define SILENT_SECONDS 1.5
#define STARTUP_SECONDS 120.0

#define DRAFT_IF_FRAME_SECONDS 0.2 /* the wait for one frame that calls for drafts */
#define DRAFT_IF_REST_SECONDS 2.0  /* the same for all that are left */
#define RESTART_SECONDS 0.1        /* the least that it costs to leave a job for another */

enum {
    PRECOMPILING = 0,         /* the id of no run */
    MOST_CRASHES = 2,         /* the first may be no fault of the scene's */
    MOST_OVERTAKEN_DRAFTS = 3 /* drafts that came after their final frames */
};

/* The run that its job is for; NULL if it has none, or if that is out of date. */
static CachedRun *run_of_job(const WorkerPool *pool, const Worker *worker)
{
    return worker->is_busy ? run_cache_find(pool->cache, worker->job.run) : NULL;
}

/* A draft's failure is left for the final frames to show, if it is the scene's own. */
static void fail_job(CachedRun *run, Job job, int frame, const Error *error, const char *culprit)
{
    if (job.quality == QUALITY_DRAFT)
        run->cached.has_left_drafts = true;
    else
        cached_run_fail(run, frame, error, culprit);
}

static void take_frame(Worker *worker, CachedRun *run, const Message *message)
{
    Frames *cached = &run->cached;
    double now = clock_seconds();
    int frame = 0;

    message_value(message, &frame, sizeof frame);
    if (worker->first_frame_seconds == 0)
        worker->first_frame_seconds = now - worker->started;
    else if (worker->job.quality == QUALITY_FINAL)
        cached->frame_seconds = now - worker->frame_arrived;
    worker->frame_arrived = now;
    worker->next = frame + 1;

    if (worker->job.quality == QUALITY_FINAL)
        cached->stage = (Stage){ACTIVITY_DRAWING, 0};
    else if (cached_run_picture(run, frame, QUALITY_FINAL) != NULL &&
             ++cached->overtaken_drafts == MOST_OVERTAKEN_DRAFTS)
        cached->has_left_drafts = true;
    cached_run_store(run, frame, worker->job.quality, message->text, message->text_length);
}

static void learn_of_scene(Worker *worker, const SceneFacts *facts)
{
    const Job drawn = job_for_scene(worker->job, facts);

    worker->next = drawn.first;
    worker->job.end = drawn.end;
}

static void take_scene(Worker *worker, CachedRun *run, const Message *message)
{
    SceneFacts facts;

    message_value(message, &facts, sizeof facts);
    learn_of_scene(worker, &facts);
    if (worker->job.quality == QUALITY_FINAL)
        cached_run_describe(run, facts, message->text);
}

static void take_result(Worker *worker, CachedRun *run, const Message *message)
{
    bool is_final = worker->job.quality == QUALITY_FINAL;
    FileMark mark;
    Error error;

    if (message->kind == MESSAGE_FILE) {
        message_value(message, &mark, sizeof mark);
        file_marks_add(&run->cached.files, message->text, mark);
    } else if (message->kind == MESSAGE_SCENE) {
        take_scene(worker, run, message);
    } else if (message->kind == MESSAGE_FRAME) {
        take_frame(worker, run, message);
    } else if (message->kind == MESSAGE_WARNING && is_final) {
        cached_run_warn(run, message->text);
    } else if (message->kind == MESSAGE_PROGRESS && is_final) {
        message_value(message, &run->cached.stage, sizeof(Stage));
        run->revision++;
    } else if (message->kind == MESSAGE_DONE && worker->stopped == 0) {
        message_value(message, &error, sizeof error);
        if (error.kind != ERROR_NONE && error.kind != ERROR_INTERRUPTED)
            fail_job(run, worker->job, worker->next, &error, message->text);
    }
}

static void take_message(WorkerPool *pool, Worker *worker, const Message *message)
{
    CachedRun *run = run_of_job(pool, worker);

    worker->heard = clock_seconds();
    if (message->kind == MESSAGE_READY) {
        message_value(message, &pool->start_failure, sizeof pool->start_failure);
        worker->is_ready = pool->start_failure.kind == ERROR_NONE;
        worker->stopped = worker->stopped > 0 ? worker->heard : 0; /* only now can it obey */
    } else if (run != NULL) {
        take_result(worker, run, message);
    }
    worker->scenes += message->kind == MESSAGE_SCENE;
    worker->is_busy = worker->is_busy && message->kind != MESSAGE_DONE;
}

/* Returns how it ended. One that never got ready is not replaced until there is work for it, or this might not end. */
static char *replace_worker(WorkerPool *pool, Worker *worker)
{
    bool was_ready = worker->is_ready;
    char *how = worker_end(worker);
    Error ignored; /* it comes again when there is work */

    pool->needs_shaders = pool->needs_shaders || worker == &pool->workers[QUALITY_FINAL];
    if (was_ready)
        worker_start(worker, pool->settings, &ignored);
    return how;
}

static void handle_death(WorkerPool *pool, Worker *worker)
{
    bool died_idle = worker->is_ready && worker->heard == worker->started; /* before it saw the job */
    CachedRun *run = worker->stopped == 0 && !died_idle ? run_of_job(pool, worker) : NULL;
    const Worker dead = *worker;
    char *how = replace_worker(pool, worker);
    Error error = pool->start_failure;

    if (dead.is_ready || error.kind == ERROR_NONE)
        error_set(&error, ERROR_ENVIRONMENT, "%s: the render crashed at frame %d (%s); save the scene to try again",
                  pool->settings->path, dead.next, how != NULL ? how : "it stopped early");
    if (run != NULL && (dead.job.quality == QUALITY_DRAFT || ++run->cached.crashes >= MOST_CRASHES))
        fail_job(run, dead.job, dead.next, &error, "");
    free(how);
}

static void check_for_stall(WorkerPool *pool, Worker *worker)
{
    double now = clock_seconds();
    double limit = worker->is_ready ? pool->settings->stall_seconds : STARTUP_SECONDS;
    bool is_stalled = now - worker->heard > limit;
    CachedRun *run = run_of_job(pool, worker);
    bool ignores_stop =
        worker->is_ready && worker->stopped > 0 &&
        (now - worker->heard > SILENT_SECONDS || (run != pool->cache->latest && now - worker->stopped > STOP_SECONDS));
    Error error;

    if (!is_stalled && !ignores_stop)
        return;
    error_set(&error, ERROR_ENVIRONMENT,
              "%s: frame %d made no progress in %g s, so the render was stopped; look for a loop that never ends in "
              "its shaders, or raise --timeout",
              pool->settings->path, worker->next, limit);
    if (run != NULL && worker->stopped == 0)
        fail_job(run, worker->job, worker->next, &error, "");
    free(replace_worker(pool, worker));
}

void worker_pool_collect(WorkerPool *pool)
{
    for (Quality quality = 0; quality < QUALITY_COUNT; quality++) {
        Worker *worker = &pool->workers[quality];
        Message message;

        if (worker->process == 0)
            continue;

        bool was_busy = worker->is_busy;
        bool is_alive = channel_receive(&worker->channel, false);
        while (channel_next(&worker->channel, &message))
            take_message(pool, worker, &message);
        if (!is_alive)
            handle_death(pool, worker);
        else if (worker->is_busy)
            check_for_stall(pool, worker);
        else if (was_busy && worker_has_grown(worker))
            free(replace_worker(pool, worker));
    }
}

/* Whether the job in hand is the quickest way to the frame. */
static bool comes_soon(const Worker *worker, const Frames *cached, int frame)
{
    double wait = (frame - worker->next) * cached->frame_seconds;

    return frame >= worker->next && frame < worker->job.end &&
           (cached->facts.replays || wait <= RESTART_SECONDS + worker->first_frame_seconds);
}

/* `needed` is the job that it would be given if it had none. */
static bool is_on_course(const WorkerPool *pool, const Worker *worker, const CachedRun *run, Job needed)
{
    if (worker->job.run != run->id || worker->job.quality != needed.quality)
        return false;
    if (worker->next == worker->job.end || run->cached.description == NULL)
        return true; /* it is about to end, or to say how long the scene is */
    if (needed.first == cached_run_first_frame(run))
        return comes_soon(worker, &run->cached, needed.first);
    return worker->next < worker->job.first || cached_run_keeps(run, worker->next, run_cache_share(pool->cache));
}

/* A worker that has the scene open already does not describe it again. */
static void give_job(Worker *worker, Job job, const CachedRun *run)
{
    worker_give(worker, job, run->selection);
    if (run->cached.description != NULL)
        learn_of_scene(worker, &run->cached.facts);
}

static void direct_worker(WorkerPool *pool, Quality quality, CachedRun *run)
{
    Worker *worker = &pool->workers[quality];
    Job job;
    Error error;
    bool has_work = run != NULL && cached_run_next_job(run, quality, run_cache_share(pool->cache), &job);

    if (worker->is_busy) {
        if (has_work ? !is_on_course(pool, worker, run, job) : worker->job.run != PRECOMPILING)
            worker_stop(worker);
    } else if (has_work) {
        const char *path = pool->settings->path;

        /* A worker that dies at once names no file, and a save must still lead to another try. */
        file_marks_add(&run->cached.files, path, file_mark_take(path, false));
        if (worker->process != 0 || worker_start(worker, pool->settings, &error))
            give_job(worker, job, run);
        else
            fail_job(run, job, job.first, &error, "");
    }
}

/* Has a new worker compile the scene's shaders ahead of the next save, by drawing a frame that nobody needs. */
static void precompile_shaders(WorkerPool *pool, const CachedRun *run)
{
    Worker *final_worker = &pool->workers[QUALITY_FINAL];
    int frame = run->cached.facts.frames / 2;

    if (!final_worker->is_ready || final_worker->is_busy || run->cached.facts.replays ||
        cached_run_picture(run, frame, QUALITY_FINAL) == NULL)
        return;
    worker_give(final_worker, (Job){PRECOMPILING, QUALITY_FINAL, frame, frame + 1}, run->selection);
    pool->needs_shaders = false;
}

static bool is_slow(const Worker *final_worker, const CachedRun *run)
{
    const Frames *cached = &run->cached;
    double since = final_worker->first_frame_seconds > 0 ? final_worker->frame_arrived : final_worker->started;

    return final_worker->is_busy && final_worker->job.run == run->id && cached->description != NULL &&
           (cached->facts.has_gas || clock_seconds() - since > DRAFT_IF_FRAME_SECONDS ||
            (cached->facts.frames - cached->finished) * cached->frame_seconds > DRAFT_IF_REST_SECONDS);
}

void worker_pool_direct(WorkerPool *pool, CachedRun *run)
{
    Worker *final_worker = &pool->workers[QUALITY_FINAL];
    Worker *draft_worker = &pool->workers[QUALITY_DRAFT];

    if (!final_worker->is_ready && !final_worker->is_busy && draft_worker->is_ready && !draft_worker->is_busy) {
        const Worker spare = *draft_worker;

        *draft_worker = *final_worker;
        *final_worker = spare;
    }
    direct_worker(pool, QUALITY_FINAL, run);
    if (run != NULL)
        pool->needs_shaders = false;
    else if (pool->needs_shaders)
        precompile_shaders(pool, pool->cache->latest);
    if (run != NULL && run->has_page && is_slow(final_worker, run))
        run->cached.wants_drafts = true;

    bool drafts = run != NULL && run->cached.wants_drafts && !run->cached.has_left_drafts;
    direct_worker(pool, QUALITY_DRAFT, drafts ? run : NULL);
}

bool worker_pool_start(WorkerPool *pool, const PreviewSettings *settings, RunCache *cache, Error *error)
{
    enum { POLL_MILLISECONDS = 100 };
    Worker *first = &pool->workers[QUALITY_FINAL];

    *pool = (WorkerPool){.settings = settings, .cache = cache};
    if (!worker_start(first, settings, error) || !worker_start(&pool->workers[QUALITY_DRAFT], settings, error))
        return false;
    while (first->process != 0 && !first->is_ready && clock_seconds() - first->heard < STARTUP_SECONDS) {
        poll(&(struct pollfd){.fd = first->channel.socket, .events = POLLIN}, 1, POLL_MILLISECONDS);
        if (!interrupt_check(error))
            return false;
        worker_pool_collect(pool);
    }
    if (first->is_ready)
        return true;
    *error = pool->start_failure;
    return error->kind == ERROR_NONE &&
           FAIL_ENVIRONMENT(error, "the GL driver crashed or hung while starting; try `emberbake info`");
}

void worker_pool_free(WorkerPool *pool)
{
    for (Quality quality = 0; quality < QUALITY_COUNT; quality++)
        free(worker_end(&pool->workers[quality]));
}
