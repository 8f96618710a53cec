/* Another program, started without a shell and fed through its standard input. It cannot outlive this process. */
#pragma once

#include "base/text.h"

#include <sys/types.h>

/* Zero is no process. */
typedef struct {
    pid_t id;
    int input;    /* write to this */
    int messages; /* a file in memory that takes its output, so that it never waits for a reader */
} Process;

/* Looks for arguments[0] on PATH unless it has a slash. Returns 0, or an errno value if it did not start. */
int process_start(Process *process, char *const *arguments);

/* Closes its input and waits. If it failed, returns false and appends how it ended and the last of its messages.
 * An interrupt kills it. */
bool process_finish(Process *process, Text *failure);

/* Closes its input, waits, and appends all its messages. Returns the name of the signal that ended it, or NULL. */
char *process_collect(Process *process, Text *messages);

/* Runs a program with no input, and appends its standard output, which is kept apart from its messages. If it does not
 * start or it fails, returns false and appends why. */
bool process_run(char *const *arguments, Text *output, Text *failure);

/* Runs a program with no input and with its standard output going to a descriptor, or below 0 among its messages.
 * Appends all of those; or if it fails without a word, how it ended. Returns 0, or an errno value if it did not start.
 */
int process_run_to(char *const *arguments, int output, Text *messages, bool *has_failed);

/* Appends all that a plain file holds, from its start. */
void descriptor_read(int descriptor, Text *text);

/* Kills it if it still runs. */
void process_free(Process *process);

/* "exit code 3", or a signal's name, for a status from waitpid; NULL for success. */
char *process_describe_failure(int status);
