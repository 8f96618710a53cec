#include "cli/console.h"

#include "base/clock.h"
#include "base/file_write.h"
#include "base/printable.h"

#include <limits.h>
#include <unistd.h>

int exit_code_for(ErrorKind kind)
{
    return kind == ERROR_NONE ? EXIT_DIFFERENT : kind == ERROR_INPUT ? EXIT_BAD_INPUT : EXIT_ENVIRONMENT;
}

void console_say(FILE *stream, const char *format, ...)
{
    Text message = {0};
    Text shown = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    text_append_message(&shown, text_string(&message));
    fputs(shown.data, stream);
    text_free(&shown);
    text_free(&message);
}

int console_fail(const Error *error)
{
    fflush(stdout);
    console_say(stderr, "%s", error->message);
    return exit_code_for(error->kind);
}

int console_deliver(Text *text, const char *path)
{
    Error error;
    bool ok = true;

    if (console_is_standard_output(path))
        fwrite(text_string(text), 1, text->length, stdout); /* main checks the stream */
    else
        ok = file_write(path, text->data, text->length, &error);
    text_free(text);
    return ok ? EXIT_SUCCESS : console_fail(&error);
}

Progress progress_start(size_t total, bool quiet)
{
    return (Progress){
        .shown = !quiet && isatty(STDERR_FILENO), .total = total, .started = clock_seconds(), .label = ""};
}

#define SECONDS_BETWEEN_DRAWS 0.1

/* `count` says in words how far the work has got. */
static void draw_bar(Progress *progress, double share, double started, const char *count)
{
    enum { WIDTH = 24 };
    double now = clock_seconds();
    int filled = (int)(WIDTH * share);
    int left = (int)fmin((now - started) * (1 - share) / share + 0.5, INT_MAX);
    Text label = {0};

    text_append_printable(&label, progress->label);
    int shown = 0; /* bytes of whole characters */
    while ((size_t)shown < label.length && (shown < WIDTH || (label.data[shown] & 0xc0) == 0x80))
        shown++;
    fprintf(stderr, "\r\033[K%.*s [%.*s%*s] %s, %d:%02d left", shown, text_string(&label), filled,
            "########################", WIDTH - filled, "", count, left / 60, left % 60);
    text_free(&label);
    progress->drawn = now;
}

void progress_advance(void *context)
{
    Progress *progress = context;
    char count[48];

    progress->done++;
    if (!progress->shown || progress->done > progress->total ||
        clock_seconds() - progress->drawn < SECONDS_BETWEEN_DRAWS)
        return;
    snprintf(count, sizeof count, "%zu/%zu", progress->done, progress->total);
    draw_bar(progress, (double)progress->done / (double)progress->total, progress->started, count);
}

static void show_warm_up(void *context, double share)
{
    Progress *progress = context;
    double now = clock_seconds();
    char count[48];

    if (progress->warm_up_started == 0)
        progress->warm_up_started = now;
    if (share == 1) {
        if (progress->drawn > progress->warm_up_started)
            progress_hide(progress);
        progress->warm_up_started = 0;
    } else if (share > 0 && now - fmax(progress->drawn, progress->warm_up_started) >= SECONDS_BETWEEN_DRAWS) {
        snprintf(count, sizeof count, "warming up, %.0f%%", floor(100 * share));
        draw_bar(progress, share, progress->warm_up_started, count);
    }
}

Monitor progress_monitor(Progress *progress)
{
    return progress->shown ? (Monitor){.warming_up = show_warm_up, .context = progress} : (Monitor){0};
}

void progress_hide(Progress *progress)
{
    if (progress->drawn > 0)
        fputs("\r\033[K", stderr);
    progress->drawn = 0;
}

static void print_result(void *context, const char *summary)
{
    Printer *printer = context;

    if (printer->is_quiet || printer->is_piped)
        return;
    progress_hide(&printer->progress);
    console_say(stdout, "%s", summary);
    fflush(stdout);
}

static void print_warning(void *context, const char *warning)
{
    Printer *printer = context;

    printer->has_warned = true;
    progress_hide(&printer->progress);
    console_say(stderr, "%s", warning);
}

static void print_failure(void *context, const Error *error)
{
    Printer *printer = context;

    progress_hide(&printer->progress);
    printer->exit_code = exit_code_worst(printer->exit_code, console_fail(error));
}

static void start_bar(void *context, size_t frames)
{
    Printer *printer = context;

    printer->progress = progress_start(frames, printer->is_quiet);
}

static void label_bar(void *context, const char *scene_name)
{
    ((Printer *)context)->progress.label = scene_name;
}

/* The printer starts with its Progress, so one context serves the functions of both. */
BakeListener printer_listener(Printer *printer)
{
    start_bar(printer, 0);
    return (BakeListener){.monitor = {.warming_up = printer->progress.shown ? show_warm_up : NULL, .context = printer},
                          .made = print_result,
                          .warned = print_warning,
                          .failed = print_failure,
                          .planned = start_bar,
                          .opened = label_bar,
                          .drew_frame = progress_advance};
}
