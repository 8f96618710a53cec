/* A library for LD_PRELOAD, which signals the program at a chosen moment: halfway through a write, or just before a
 * rename. SIGNAL_NUMBER is the signal, and SIGNAL_MOMENT counts those moments from 1. It says "signalled" when it does.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static pid_t program; /* a forked worker signals its parent, as a user would */
static int signal_number;
static atomic_int moments_left;

static int setting(const char *name)
{
    const char *value = getenv(name);

    return value != NULL ? (int)strtol(value, NULL, 10) : 0;
}

__attribute__((constructor)) static void start(void)
{
    program = getpid();
    signal_number = setting("SIGNAL_NUMBER");
    moments_left = setting("SIGNAL_MOMENT");
    unsetenv("LD_PRELOAD"); /* which leaves ffmpeg alone */
}

static bool is_the_moment(void)
{
    return atomic_fetch_sub(&moments_left, 1) == 1;
}

static void send_signal(void)
{
    fputs("signalled\n", stderr);
    kill(program, signal_number);
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved
ssize_t write(int descriptor, const void *bytes, size_t length)
{
    if (!is_the_moment())
        return syscall(SYS_write, descriptor, bytes, length);

    ssize_t written = syscall(SYS_write, descriptor, bytes, (length + 1) / 2);
    send_signal();
    return written;
}

int rename(const char *from, const char *to)
{
    if (is_the_moment())
        send_signal();
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
