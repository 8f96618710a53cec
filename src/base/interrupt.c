#include "base/interrupt.h"

#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int received;

static void remember_signal(int number)
{
    received = number;
}

void interrupt_install(void)
{
    static const int caught[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = remember_signal, .sa_flags = (int)SA_RESETHAND};

    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        struct sigaction inherited;

        /* nohup and background jobs ignore some signals on purpose. */
        if (sigaction(caught[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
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
    if (received == 0)
        return true;
    error_set(error, ERROR_INTERRUPTED, "interrupted");
    return false;
}
