/* Ctrl-C, kill and cancelling as an ordinary error, so that work in hand is finished or cleaned up. */
#pragma once

#include "base/error.h"

#include <stddef.h>

/* Catches SIGINT, SIGTERM and SIGHUP. Work that cannot stop, such as a heavy frame in the driver, gets a second; then
 * interrupt_end_process is called. Also makes a closed pipe or a file size limit fail the write instead of ending the
 * process. */
void interrupt_install(void);

/* The signal that arrived, or 0. */
int interrupt_signal(void);

/* False once a signal has arrived. */
bool interrupt_check(Error *error);

/* Whoever asked for some long work, as that work sees them. Either function may be NULL, and is called on any thread.
 */
typedef struct {
    /* Hears how far the steps before a run's first frame have got, from 0 to 1. It hears 1 once, at the end. */
    void (*warming_up)(void *context, double share);

    /* Is asked before each step of a simulation and each pass of a frame, which also shows that the work is moving. */
    bool (*is_cancelled)(void *context);
    void *context;
} Monitor;

/* For a simulation that is not the one whose frames are awaited, so that its warm-up is not reported. */
static inline Monitor monitor_for_cancelling(Monitor monitor)
{
    monitor.warming_up = NULL;
    return monitor;
}

/* False once a signal has arrived, or the monitor has cancelled the work. Long loops call this. */
bool monitor_check(Monitor monitor, Error *error);

/* Removes the temporary files, and ends by the signal that arrived, so that a calling script stops too. */
_Noreturn void interrupt_end_process(void);
