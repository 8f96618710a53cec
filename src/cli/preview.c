#include "base/file.h"
#include "base/file_write.h"
#include "cli/console.h"
#include "cli/options.h"
#include "preview/server.h"
#include "preview/worker.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void report(const char *messages)
{
    fputs(messages, stderr);
}

/* A mistake within the scene is no reason not to start: the page shows it, and a save mends it. */
static bool check_settings(const PreviewSettings *settings, Error *error)
{
    const GivenOption *given = bake_request_given(settings->request, "variant");
    const char *variant = given != NULL ? given->text : NULL;

    if (!file_exists(settings->path))
        return FAIL_INPUT(error, "%s: there is no such file; check the path, or start one with `emberbake new`",
                          settings->path);
    if (file_is_folder(settings->path) || file_is_stream(settings->path))
        return FAIL_INPUT(error, "%s: preview shows one scene, and reads it again at each save; give the scene's file",
                          settings->path);
    return variant == NULL || (!string_equal(variant, "all") && strchr(variant, ',') == NULL) ||
           FAIL_INPUT(error,
                      "--variant cannot be '%s', as preview shows one at a time; name one, and pick the others "
                      "on the page",
                      variant);
}

static bool serve(const PreviewSettings *settings, bool quiet, Error *error)
{
    Server *server = check_settings(settings, error) ? server_create(settings, error) : NULL;
    if (server == NULL)
        return false;

    char *address = server_address(server);
    puts(address);
    free(address);
    if (fflush(stdout) == 0) { /* or nobody could use it; main reports the failure */
        if (!quiet && isatty(STDERR_FILENO))
            console_say(stderr, "Open that address in a browser. Saving %s redraws it, and Ctrl-C stops.",
                        settings->path);
        server_run(server);
    }
    server_destroy(server);
    return true;
}

static int run(const Options *options)
{
    const char *typed = options->request.inputs.items[0];
    char *path = string_printf("%s%s", typed[0] == '-' ? "./" : "", typed); /* or it would be taken for an option */
    const PreviewSettings settings = {.path = path,
                                      .request = &options->request,
                                      .words = options->words,
                                      .word_count = options->word_count,
                                      .port = options->port,
                                      .cache_bytes = (size_t)options->cache_megabytes * MEGABYTE,
                                      .stall_seconds = options->stall_seconds,
                                      .report = report};
    Error error;
    bool ok = true;

    if (this_process_is_worker())
        worker_run(&settings);
    else
        ok = serve(&settings, options->quiet, &error);
    free(path);
    return ok ? EXIT_SUCCESS : console_fail(&error);
}

const Command PREVIEW_COMMAND = {
    .name = "preview",
    .operands = "SCENE",
    .least_operands = 1,
    .most_operands = 1,
    .reads_scenes = true,
    .also_takes = OPTION_NAMES("flip-green", "variant", "pitch", "fit", "shaders", "device"),
    .summary = "play a scene in a browser, redrawn at each save",
    .details = "Prints the address of a page, and serves it to this machine alone until Ctrl-C. The page plays and "
               "scrubs the effect, has a control for each parameter, and gives the command that bakes what it shows. "
               "Under the address, frame/N.png is frame N of the files as they are saved now. No file is written.",
    .example = "emberbake preview slash.yaml --variant fire --port 8400",
    .run = run,
};
