#include "base/interrupt.h"

#include "base/cleanup.h"
#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { GRACE_SECONDS = 1, EXIT_BY_SIGNAL = 128 };

static atomic_int received;

void interrupt_end_process(void)
{
    int number = received;
    sigset_t just_it;

    cleanup_remove_files();
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    sigemptyset(&just_it);
    sigaddset(&just_it, number);
    pthread_sigmask(SIG_UNBLOCK, &just_it, NULL);
    raise(number);
    _exit(EXIT_BY_SIGNAL + number); /* the first process of a container is not ended by a signal */
}

/* A second signal does not cut the grace short, since timeout(1) sends each one twice. */
static void handle_signal(int number)
{
    int none = 0;

    if (atomic_compare_exchange_strong(&received, &none, number))
        alarm(GRACE_SECONDS);
    else if (number == SIGALRM)
        interrupt_end_process();
}

void interrupt_install(void)
{
    static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM};
    const struct sigaction action = {.sa_handler = handle_signal};

    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        struct sigaction inherited;

        /* nohup and background jobs ignore some signals on purpose. */
        if (caught[i] == SIGALRM || (sigaction(caught[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN))
            sigaction(caught[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int interrupt_signal(void)
{
    return received;
}

bool interrupt_check(Error *error)
{
    return monitor_check((Monitor){0}, error);
}

bool monitor_check(Monitor monitor, Error *error)
{
    if (received == 0 && (monitor.is_cancelled == NULL || !monitor.is_cancelled(monitor.context)))
        return true;
    error_set(error, ERROR_INTERRUPTED, "interrupted");
    return false;
}
