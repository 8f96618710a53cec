#include "cli/console.h"

#include "base/clock.h"
#include "base/file_write.h"
#include "base/printable.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

int exit_code_for(ErrorKind kind)
{
    return kind == ERROR_NONE ? EXIT_DIFFERENT : kind == ERROR_INPUT ? EXIT_BAD_INPUT : EXIT_ENVIRONMENT;
}

void console_vsay(FILE *stream, const char *format, va_list arguments)
{
    Text message = {0};
    Text shown = {0};

    text_vprintf(&message, format, arguments);
    if (message.length > 0 && format[strlen(format) - 1] == '\n')
        message.data[--message.length] = '\0';
    text_append_message(&shown, text_string(&message));
    fputs(shown.data, stream);
    text_free(&shown);
    text_free(&message);
}

void console_say(FILE *stream, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    console_vsay(stream, format, arguments);
    va_end(arguments);
}

int console_fail(const Error *error)
{
    fflush(stdout);
    console_say(stderr, "%s", error->message);
    return exit_code_for(error->kind);
}

void console_warn(StringList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        console_say(stderr, "%s", warnings->items[i]);
    string_list_free(warnings);
}

void console_warn_once(StringList *warnings, StringList *shown)
{
    for (size_t i = 0; i < warnings->count; i++) {
        if (!string_list_contains(shown, warnings->items[i])) {
            console_say(stderr, "%s", warnings->items[i]);
            ARRAY_PUSH(shown, string_copy(warnings->items[i]));
        }
    }
    string_list_free(warnings);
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

Monitor progress_warm_up_listener(Progress *progress)
{
    return progress->shown ? (Monitor){.warming_up = show_warm_up, .context = progress} : (Monitor){0};
}

void progress_hide(Progress *progress)
{
    if (progress->drawn > 0)
        fputs("\r\033[K", stderr);
    progress->drawn = 0;
}
