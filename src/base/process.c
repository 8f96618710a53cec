#include "base/process.h"

#include "base/cleanup.h"
#include "base/interrupt.h"
#include "base/printable.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20, MESSAGE_BYTES = 1200 };

/* In a group of its own, so that Ctrl-C reaches only us and we decide what becomes of its work. */
static _Noreturn void become(char *const *arguments, pid_t parent, int input, int output, int messages, int report)
{
    signal(SIGPIPE, SIG_DFL);
    if (setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
        dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 && dup2(messages, STDERR_FILENO) >= 0)
        execvp(arguments[0], arguments);

    int failure = errno;
    _exit(write(report, &failure, sizeof failure) > 0 ? 127 : 126);
}

/* With an `output` below 0, its standard output goes among its messages. */
static int start(Process *process, char *const *arguments, int output)
{
    int input[2] = {-1, -1};
    int report[2] = {-1, -1}; /* closes unwritten if the program starts */
    int messages = memfd_create("messages", MFD_CLOEXEC);
    pid_t parent = getpid();
    pid_t id = messages >= 0 && pipe2(input, O_CLOEXEC) == 0 && pipe2(report, O_CLOEXEC) == 0 ? fork() : -1;
    int failure = id < 0 ? errno : 0;

    if (id == 0)
        become(arguments, parent, input[0], output >= 0 ? output : messages, messages, report[1]);
    close(input[0]);
    close(report[1]);
    while (id > 0 && read(report[0], &failure, sizeof failure) < 0 && errno == EINTR)
        continue;
    close(report[0]);

    *process = (Process){id, input[1], messages};
    cleanup_set_writer(id);
    if (failure != 0)
        process_free(process);
    else
        fcntl(process->input, F_SETPIPE_SZ, PIPE_BYTES);
    return failure;
}

int process_start(Process *process, char *const *arguments)
{
    return start(process, arguments, -1);
}

char *process_describe_failure(int status)
{
    if (WIFSIGNALED(status))
        return string_copy(strsignal(WTERMSIG(status)));
    return WEXITSTATUS(status) != 0 ? string_printf("exit code %d", WEXITSTATUS(status)) : NULL;
}

static int wait_for(Process *process, bool by_force)
{
    int status = 0;

    do {
        if (by_force || interrupt_signal() != 0)
            kill(-process->id, SIGKILL);
    } while (waitpid(process->id, &status, 0) < 0 && errno == EINTR);
    cleanup_set_writer(0);
    process->id = -1;
    return status;
}

bool process_finish(Process *process, Text *failure)
{
    char last[MESSAGE_BYTES + 1] = "";

    close(process->input);
    process->input = -1;
    char *how = process_describe_failure(wait_for(process, false));
    if (how == NULL)
        return true;

    off_t size = lseek(process->messages, 0, SEEK_END);
    ssize_t length = pread(process->messages, last, MESSAGE_BYTES, size > MESSAGE_BYTES ? size - MESSAGE_BYTES : 0);
    while (length > 0 && last[length - 1] == '\n')
        last[--length] = '\0';
    text_printf(failure, "(%s)%s", how, length > 0 ? ":" : "");
    for (const char *line = last; *line != '\0'; line = string_next_line(line))
        text_printf(failure, MESSAGE_LINE_BREAK "%.*s", (int)strcspn(line, "\n"), line);
    free(how);
    return false;
}

void descriptor_read(int descriptor, Text *text)
{
    char bytes[1 << 16];
    ssize_t length = 0;

    text_append(text, "");
    for (off_t at = 0; (length = pread(descriptor, bytes, sizeof bytes, at)) > 0; at += length)
        text_append_bytes(text, bytes, (size_t)length);
}

char *process_collect(Process *process, Text *messages)
{
    close(process->input);
    process->input = -1;
    int status = wait_for(process, false);
    descriptor_read(process->messages, messages);
    return WIFSIGNALED(status) ? process_describe_failure(status) : NULL;
}

bool process_run(char *const *arguments, Text *output, Text *failure)
{
    Process process = {0};
    int descriptor = memfd_create("output", MFD_CLOEXEC);
    int cause = descriptor >= 0 ? start(&process, arguments, descriptor) : errno;
    bool ok = cause == 0 && process_finish(&process, failure);

    if (cause != 0)
        text_printf(failure, "(it did not start: %s)", strerror(cause));
    if (descriptor >= 0) {
        descriptor_read(descriptor, output);
        close(descriptor);
    }
    process_free(&process);
    return ok;
}

int process_run_to(char *const *arguments, int output, Text *messages, bool *has_failed)
{
    Process process = {0};
    int cause = start(&process, arguments, output);

    if (cause != 0)
        return cause;
    close(process.input);
    process.input = -1;

    char *how = process_describe_failure(wait_for(&process, false));
    descriptor_read(process.messages, messages);
    *has_failed = how != NULL;
    if (how != NULL && messages->length == 0)
        text_append(messages, how);
    free(how);
    process_free(&process);
    return 0;
}

void process_free(Process *process)
{
    if (process->id > 0)
        wait_for(process, true);
    if (process->id != 0) {
        close(process->input);
        close(process->messages);
    }
    *process = (Process){0};
}
