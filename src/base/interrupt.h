/* Ctrl-C and kill as an ordinary error, so that work in hand is finished or cleaned up. */
#pragma once

#include "base/error.h"

/* Catches SIGINT, SIGTERM and SIGHUP once each (a second one ends the process), and makes a closed pipe or a file
 * size limit fail the write instead of ending the process. */
void interrupt_install(void);

/* The signal that arrived, or 0. */
int interrupt_signal(void);

/* False once a signal has arrived. Long loops call this. */
bool interrupt_check(Error *error);
