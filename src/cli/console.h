/* All that reaches the user: results on standard output; messages and progress on standard error. Whatever may hold a
 * name or a path is printed from here, so that no control character in it gets out raw. */
#pragma once

#include "bake/bake.h"
#include "base/text.h"

#include <stdio.h>

enum { EXIT_DIFFERENT = 1, EXIT_BAD_INPUT = 2, EXIT_ENVIRONMENT = 3 };

int exit_code_for(ErrorKind kind);

/* The higher code is the worse news. */
static inline int exit_code_worst(int a, int b)
{
    return a > b ? a : b;
}

/* Prints a message, as base/printable.h says, and ends its line. */
void console_say(FILE *stream, const char *format, ...) PRINTF_LIKE(2);

/* Prints the error, and returns its exit code. */
int console_fail(const Error *error);

static inline bool console_is_standard_output(const char *path)
{
    return path == NULL || string_equal(path, "-");
}

/* To the file, or to standard output. Frees the text, and returns an exit code. */
int console_deliver(Text *text, const char *path);

/* A bar with the time left. It shows only on a terminal. */
typedef struct {
    bool shown;
    size_t done, total;
    double started, drawn;  /* seconds */
    double warm_up_started; /* 0 outside a warm-up */
    const char *label;
} Progress;

Progress progress_start(size_t total, bool quiet);

/* Counts one more as done. Takes a Progress. */
void progress_advance(void *context);

/* Shows a bar of its own for any warm-up that lasts long enough to notice. */
Monitor progress_monitor(Progress *progress);

/* Wipes the bar, so that something else may be printed. */
void progress_hide(Progress *progress);

/* Prints what the baking engine has to tell, and keeps the exit code that follows from it. */
typedef struct {
    Progress progress;
    bool is_quiet; /* results are not printed, and nor is the bar */
    bool is_piped; /* standard output carries pixels, so results are not printed */
    bool has_warned;
    int exit_code;
} Printer;

/* Its context is the printer. */
BakeListener printer_listener(Printer *printer);
