#include "bake/supervisor.h"

#include "base/clock.h"
#include "base/file_write.h"
#include "base/machine.h"
#include "base/maths.h"
#include "base/process.h"
#include "base/workers.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 100, STARTUP_SECONDS = 120 };

#define USABLE_MEMORY 0.7 /* of the machine's. The estimates are rough, and this process needs some too */

#define MOST_WAITING_BYTES 250e6 /* of results that wait for an earlier one. Past this, no task is begun */

/* How far a worker has got. It is in memory that the supervisor shares. */
typedef struct {
    atomic_size_t frames;
    _Atomic float warm_up_left; /* 0 outside a warm-up */
} Pulse;

/* In a worker. It is sent the index of each task, and answers with a length and that many bytes. */

static Pulse *own_pulse;

static void note_warm_up(void *context, double share)
{
    (void)context;
    own_pulse->warm_up_left = (float)(1 - share);
}

Monitor worker_monitor(void *context)
{
    return (Monitor){.warming_up = note_warm_up, .context = context};
}

void worker_frame_done(void *context)
{
    (void)context;
    own_pulse->frames++;
}

static bool send_answer(int socket, const void *bytes, size_t length)
{
    return descriptor_write(socket, &length, sizeof length) && descriptor_write(socket, bytes, length);
}

/* Its first answer is the Error of starting the driver, or empty. */
static _Noreturn void work(const Tasks *tasks, int socket)
{
    Error error = {0};
    size_t index = 0;

    interrupt_install();
    if (supervisor_count_threads(tasks) < tasks->jobs)
        device_limit_threads(supervisor_count_threads(tasks));

    Device *device = device_create(tasks->device, &error);
    bool ok = send_answer(socket, &error, device == NULL ? sizeof error : 0) && device != NULL;

    while (ok && recv(socket, &index, sizeof index, MSG_WAITALL) == sizeof index) {
        Text bytes = {0};

        tasks->run(tasks->context, device, index, &bytes);
        ok = interrupt_signal() == 0 && send_answer(socket, bytes.data, bytes.length);
        text_free(&bytes);
    }
    device_destroy(device);
    if (interrupt_signal() != 0)
        interrupt_end_process();
    exit(EXIT_SUCCESS);
}

/* In the supervisor. */

/* A place for one worker at a time. */
typedef struct {
    pid_t process; /* 0 while there is none */
    int socket;
    Pulse *pulse;
    Text answer;           /* that is coming in; its length comes first */
    size_t heard;          /* the bytes of both so far */
    bool is_unusable;      /* the system refused it a worker */
    bool has_started;      /* its driver has */
    bool is_busy;          /* it has been sent the task `next` */
    size_t next, end;      /* the tasks that are left to it */
    double bytes;          /* that the largest of those needs */
    double began, charged; /* when the task in hand did, and its seconds on the shared clock */
} Slot;

/* A result that waits for those before it. */
typedef struct {
    bool is_in;
    TaskEnd end;
    char *how;
    Text bytes;
    double seconds;
} Ending;

typedef struct {
    const Tasks *tasks;
    Slot *slots;
    int slot_count;
    Ending *endings;           /* one for each task */
    size_t claimed, collected; /* how many tasks have gone to a slot, and to the caller */
    double memory, waiting_bytes;
    bool is_warming_up; /* as the monitor was last told */
    Error *error;
} Supervisor;

void task_describe_crash(TaskResult result, const char *path, Error *error)
{
    error_set(error, ERROR_ENVIRONMENT, "the rendering process crashed (%s)", result.how);
    error_locate(error, (Place){.file = path});
}

int supervisor_count_workers(const Tasks *tasks)
{
    int workers = 0;

    for (size_t i = 0; i < tasks->count && workers < tasks->jobs; i++)
        workers += i == 0 || !tasks->needs[i].follows;
    return workers;
}

int supervisor_count_threads(const Tasks *tasks)
{
    int workers = supervisor_count_workers(tasks);

    return tasks->jobs >= workers_available() || workers == 0 ? tasks->jobs : tasks->jobs / workers;
}

/* If a standard stream is closed, a socket must not take its number, or it would get the messages. */
static bool open_sockets(int ends[2])
{
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        int low = ends[i];

        if (low <= STDERR_FILENO) {
            ends[i] = fcntl(low, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
            close(low);
        }
    }
    return true;
}

static bool start_worker(const Supervisor *supervisor, Slot *slot)
{
    pid_t parent = getpid();
    int ends[2] = {-1, -1};

    fflush(NULL);
    pid_t process = open_sockets(ends) ? fork() : -1;
    if (process == 0) {
        close(ends[0]);
        for (const Slot *other = supervisor->slots; other < supervisor->slots + supervisor->slot_count; other++)
            if (other->process != 0)
                close(other->socket);
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
            _exit(EXIT_FAILURE);
        own_pulse = slot->pulse;
        work(supervisor->tasks, ends[1]);
    }
    if (process < 0)
        error_set(supervisor->error, ERROR_ENVIRONMENT, "cannot start a process: %s; try --jobs 1", strerror(errno));
    for (int i = process < 0 ? 0 : 1; i < 2; i++)
        if (ends[i] >= 0)
            close(ends[i]);
    if (process < 0)
        return false;

    slot->process = process;
    slot->socket = ends[0];
    slot->has_started = false;
    slot->heard = 0;
    return true;
}

/* Waits for it to end. Returns how it did, or NULL if that was with success. */
static char *stop_worker(Slot *slot, bool by_force)
{
    int status = 0;

    if (by_force)
        kill(slot->process, SIGKILL);
    close(slot->socket);
    while (waitpid(slot->process, &status, 0) < 0 && errno == EINTR)
        continue;
    slot->process = 0;
    return process_describe_failure(status);
}

static bool dismiss_worker(const Supervisor *supervisor, Slot *slot)
{
    char *how = stop_worker(slot, false);
    bool ok = how == NULL || (interrupt_check(supervisor->error) &&
                              FAIL_ENVIRONMENT(supervisor->error, "the rendering process failed as it ended: %s", how));

    free(how);
    return ok;
}

/* Gives the slot the next task and those that follow it, if there is memory for them. */
static void claim_tasks(Supervisor *supervisor, Slot *slot)
{
    const Tasks *tasks = supervisor->tasks;
    size_t end = supervisor->claimed;
    double bytes = 0;
    double in_use = 0;

    while (end < tasks->count && (end == supervisor->claimed || tasks->needs[end].follows))
        bytes = maths_max(bytes, tasks->needs[end++].bytes);
    for (const Slot *other = supervisor->slots; other < supervisor->slots + supervisor->slot_count; other++)
        in_use += other->next < other->end ? other->bytes : 0;
    if (in_use > 0 && (in_use + bytes > supervisor->memory || supervisor->waiting_bytes > MOST_WAITING_BYTES))
        return;
    slot->next = supervisor->claimed;
    slot->end = supervisor->claimed = end;
    slot->bytes = bytes;
}

static void start_clock(Slot *slot)
{
    slot->began = clock_seconds();
    slot->charged = 0;
}

/* If the system allows no more workers, those that there are do the work. */
static bool give_tasks_back(Supervisor *supervisor, Slot *slot)
{
    bool has_others = false;

    for (const Slot *other = supervisor->slots; other < supervisor->slots + supervisor->slot_count; other++)
        has_others = has_others || other->is_busy;
    if (!has_others || slot->end != supervisor->claimed)
        return false;
    supervisor->claimed = slot->end = slot->next;
    slot->is_unusable = true;
    return true;
}

static bool give_work(Supervisor *supervisor, Slot *slot)
{
    if (slot->is_busy || slot->is_unusable)
        return true;
    if (slot->next == slot->end)
        claim_tasks(supervisor, slot);
    if (slot->next == slot->end)
        return slot->process == 0 || dismiss_worker(supervisor, slot);
    if (slot->process == 0 && !start_worker(supervisor, slot))
        return give_tasks_back(supervisor, slot);

    send(slot->socket, &slot->next, sizeof slot->next, MSG_NOSIGNAL); /* a failure shows when the answer is awaited */
    slot->is_busy = true;
    start_clock(slot);
    return true;
}

/* Takes over the ending's strings. */
static void end_task(Supervisor *supervisor, Slot *slot, Ending ending)
{
    ending.is_in = true;
    ending.seconds = clock_seconds() - slot->began;
    supervisor->endings[slot->next++] = ending;
    supervisor->waiting_bytes += (double)ending.bytes.length;
    slot->pulse->warm_up_left = 0;
    slot->is_busy = false;
}

static bool lose_worker(Supervisor *supervisor, Slot *slot, TaskEnd end)
{
    char *how = stop_worker(slot, end == TASK_TIMED_OUT);
    bool ok =
        interrupt_check(supervisor->error) &&
        (slot->has_started ||
         FAIL_ENVIRONMENT(supervisor->error, "the GL driver crashed or hung while starting; try `emberbake info`"));

    if (ok)
        end_task(supervisor, slot, (Ending){.end = end, .how = string_copy(how != NULL ? how : "it stopped early")});
    free(how);
    return ok;
}

static bool take_answer(Supervisor *supervisor, Slot *slot)
{
    Text *answer = &slot->answer;

    slot->heard = 0;
    if (slot->has_started) {
        end_task(supervisor, slot, (Ending){.end = TASK_DONE, .bytes = *answer});
        *answer = (Text){0};
        return true;
    }
    if (answer->length == sizeof(Error))
        memcpy(supervisor->error, answer->data, sizeof(Error));
    slot->has_started = true;
    start_clock(slot);
    return answer->length == 0;
}

static bool hear_worker(Supervisor *supervisor, Slot *slot)
{
    Text *answer = &slot->answer;
    const size_t header = sizeof answer->length;
    ssize_t count =
        slot->heard < header
            ? read(slot->socket, (char *)&answer->length + slot->heard, header - slot->heard)
            : read(slot->socket, answer->data + slot->heard - header, header + answer->length - slot->heard);

    if (count <= 0)
        return (count < 0 && errno == EINTR) || lose_worker(supervisor, slot, TASK_CRASHED);
    slot->heard += (size_t)count;
    if (slot->heard == header) {
        answer->data = memory_reserve(answer->data, &answer->capacity, answer->length + 1, 1);
        answer->data[answer->length] = '\0';
    }
    return slot->heard < header || slot->heard < header + answer->length || take_answer(supervisor, slot);
}

/* Waits a short while for the busy workers, and deals with each that has answered, ended or run out of time. */
static bool watch_workers(Supervisor *supervisor)
{
    struct pollfd *polled = memory_allocate((size_t)supervisor->slot_count, sizeof *polled);
    double start = clock_seconds();
    int busy = 0;
    bool ok = true;

    for (int i = 0; i < supervisor->slot_count; i++) {
        const Slot *slot = &supervisor->slots[i];

        polled[i] = (struct pollfd){.fd = slot->is_busy ? slot->socket : -1, .events = POLLIN};
        busy += slot->is_busy;
    }
    poll(polled, (nfds_t)supervisor->slot_count, busy > 0 ? POLL_MILLISECONDS : 0);

    double waited = clock_seconds() - start;
    for (int i = 0; ok && i < supervisor->slot_count; i++) {
        Slot *slot = &supervisor->slots[i];

        if (!slot->is_busy)
            continue;
        slot->charged += waited / busy;
        if (polled[i].revents != 0)
            ok = hear_worker(supervisor, slot);
        else if (slot->charged > (slot->has_started ? supervisor->tasks->time_limit : STARTUP_SECONDS))
            ok = lose_worker(supervisor, slot, TASK_TIMED_OUT);
    }
    free(polled);
    return ok;
}

static void tell_of_progress(Supervisor *supervisor)
{
    const Tasks *tasks = supervisor->tasks;
    const Slot *warming = NULL;
    size_t frames = 0;

    for (const Slot *slot = supervisor->slots; slot < supervisor->slots + supervisor->slot_count; slot++) {
        frames += atomic_exchange(&slot->pulse->frames, 0);
        if (slot->pulse->warm_up_left > 0 && (warming == NULL || slot->next < warming->next))
            warming = slot;
    }
    warming = frames == 0 ? warming : NULL;
    if (tasks->monitor.warming_up != NULL && (warming != NULL || supervisor->is_warming_up))
        tasks->monitor.warming_up(tasks->monitor.context, warming != NULL ? 1 - warming->pulse->warm_up_left : 1);
    supervisor->is_warming_up = warming != NULL;
    for (; tasks->frame_done != NULL && frames > 0; frames--)
        tasks->frame_done(tasks->monitor.context);
}

static bool is_over(const Tasks *tasks)
{
    return tasks->is_over != NULL && *tasks->is_over;
}

/* Stops at the first task that has not ended, unless it `skips_gaps`. */
static void collect_endings(Supervisor *supervisor, bool skips_gaps)
{
    const Tasks *tasks = supervisor->tasks;

    for (; supervisor->collected < supervisor->claimed; supervisor->collected++) {
        Ending *ending = &supervisor->endings[supervisor->collected];

        if (!ending->is_in && !skips_gaps)
            return;
        supervisor->waiting_bytes -= (double)ending->bytes.length;
        if (ending->is_in && !is_over(tasks))
            tasks->collect(tasks->context, supervisor->collected,
                           (TaskResult){ending->end, ending->how, &ending->bytes, ending->seconds});
        free(ending->how);
        text_free(&ending->bytes);
    }
}

static bool has_ended(const Slot *slot)
{
    siginfo_t ended = {0};

    return slot->process == 0 || waitid(P_PID, (id_t)slot->process, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           ended.si_pid != 0;
}

/* A worker takes a first SIGALRM as an interrupt, and a second as the end of its grace; either way it removes its
 * temporary files. All of this is over within this process's own grace. */
static void interrupt_workers(const Supervisor *supervisor)
{
    const double seconds_for_each_signal = 0.3;
    Slot *end = supervisor->slots + supervisor->slot_count;

    for (int round = 0; round < 2; round++) {
        double deadline = clock_seconds() + seconds_for_each_signal;

        for (const Slot *slot = supervisor->slots; slot < end; slot++) {
            if (slot->process != 0) {
                kill(slot->process, SIGALRM);
                shutdown(slot->socket, SHUT_RDWR);
            }
        }
        for (const Slot *slot = supervisor->slots; slot < end; slot++)
            while (!has_ended(slot) && clock_seconds() < deadline)
                poll(NULL, 0, 1);
    }
    for (Slot *slot = supervisor->slots; slot < end; slot++)
        if (slot->process != 0)
            free(stop_worker(slot, true));
}

bool supervisor_run(const Tasks *tasks, Error *error)
{
    Supervisor supervisor = {.tasks = tasks,
                             .slot_count = supervisor_count_workers(tasks),
                             .endings = memory_allocate(tasks->count, sizeof(Ending)),
                             .memory = USABLE_MEMORY * machine_memory(),
                             .error = error};
    size_t pulse_bytes = ((size_t)supervisor.slot_count + 1) * sizeof(Pulse);
    Pulse *pulses = mmap(NULL, pulse_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    bool ok = true;

    if (pulses == MAP_FAILED) {
        free(supervisor.endings);
        return FAIL_ENVIRONMENT(error, "cannot share memory with a process: %s", strerror(errno));
    }
    supervisor.slots = memory_allocate((size_t)supervisor.slot_count, sizeof(Slot));
    for (int i = 0; i < supervisor.slot_count; i++)
        supervisor.slots[i].pulse = &pulses[i];

    while (ok) {
        ok = monitor_check(tasks->monitor, error);
        for (int i = 0; ok && i < supervisor.slot_count; i++)
            ok = give_work(&supervisor, &supervisor.slots[i]);
        tell_of_progress(&supervisor);
        collect_endings(&supervisor, false);
        if (supervisor.collected == tasks->count || is_over(tasks))
            break;
        ok = ok && watch_workers(&supervisor);
    }

    interrupt_workers(&supervisor); /* if all went well there are none */
    collect_endings(&supervisor, true);
    for (int i = 0; i < supervisor.slot_count; i++)
        text_free(&supervisor.slots[i].answer);
    munmap(pulses, pulse_bytes);
    free(supervisor.slots);
    free(supervisor.endings);
    return ok;
}
