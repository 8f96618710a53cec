/* Ctrl-C and kill as an ordinary error, so that work in hand is finished or cleaned up. */
#pragma once

#include "base/error.h"

/* Catches SIGINT, SIGTERM and SIGHUP. Work that cannot stop, such as a heavy frame in the driver, gets a second; then
 * interrupt_end_process is called. Also makes a closed pipe or a file size limit fail the write instead of ending the
 * process. */
void interrupt_install(void);

/* The signal that arrived, or 0. */
int interrupt_signal(void);

/* False once a signal has arrived, or while the supervisor says to stop. Long loops call this. */
bool interrupt_check(Error *error);

/* Gives a process that works for another a second reason to stop. Each interrupt_check asks `should_stop`, on any
 * thread, which also shows that the work is moving. Set it while no other thread runs; NULL removes it. */
void interrupt_set_supervisor(bool (*should_stop)(void *context), void *context);

/* Removes the temporary files, and ends by the signal that arrived, so that a calling script stops too. */
_Noreturn void interrupt_end_process(void);
