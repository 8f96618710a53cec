#include "cli/console.h"

#include "base/clock.h"
#include "base/file_write.h"

#include <stdio.h>
#include <unistd.h>

int exit_code_for(ErrorKind kind)
{
    return kind == ERROR_NONE ? EXIT_DIFFERENT : kind == ERROR_INPUT ? EXIT_BAD_INPUT : EXIT_ENVIRONMENT;
}

int console_fail(const Error *error)
{
    fflush(stdout);
    fprintf(stderr, "%s\n", error->message);
    return exit_code_for(error->kind);
}

void console_warn(StringList *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        fprintf(stderr, "%s\n", warnings->items[i]);
    string_list_free(warnings);
}

int console_deliver(Text *text, const char *path)
{
    Error error;
    bool ok = true;

    if (path == NULL || string_equal(path, "-"))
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

void progress_advance(void *context)
{
    enum { WIDTH = 24 };
    const double seconds_between_draws = 0.1;
    Progress *progress = context;
    double now = clock_seconds();

    progress->done++;
    if (!progress->shown || progress->done > progress->total || now - progress->drawn < seconds_between_draws)
        return;

    int filled = (int)(WIDTH * progress->done / progress->total);
    int left =
        (int)((now - progress->started) / (double)progress->done * (double)(progress->total - progress->done) + 0.5);
    fprintf(stderr, "\r\033[K%.24s [%.*s%*s] %zu/%zu, %d:%02d left", progress->label, filled,
            "########################", WIDTH - filled, "", progress->done, progress->total, left / 60, left % 60);
    progress->drawn = now;
}

void progress_hide(Progress *progress)
{
    if (progress->drawn > 0)
        fputs("\r\033[K", stderr);
    progress->drawn = 0;
}
