#include "bake/fitting.h"
#include "base/file.h"
#include "base/file_write.h"
#include "cli/console.h"
#include "preview/server.h"
#include "preview/worker.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The options borrow from the arguments. Free them even on failure. */
static bool parse_as_render(const StringList *arguments, Options *options, Error *error)
{
    ARRAY(char *) words = {0};

    ARRAY_PUSH(&words, "render");
    ARRAY_PUSH(&words, "--output=-");
    for (size_t i = 0; i < arguments->count; i++)
        ARRAY_PUSH(&words, arguments->items[i]);

    bool ok = options_parse(options, (int)words.count, words.items, error);
    free(words.items);
    return ok;
}

static SceneSummary only_run(const Options *options)
{
    return (SceneSummary){.path = options->operands.items[0],
                          .variant = options->variants,
                          .has_variant = options->variants != NULL,
                          .orbit = options_pitch(options)};
}

static Scene *open_scene(const StringList *arguments, StringList *warnings, Error *error)
{
    Options options;
    Scene *scene = NULL;

    if (parse_as_render(arguments, &options, error)) {
        const SceneSummary run = only_run(&options);

        scene = take_open(&options, (Take){&run, 0}, warnings, error);
    }
    options_free(&options);
    return scene;
}

static bool fit_as_render_does(const Options *options, Scene *scene, FitJob job, StringList *warnings, Error *error)
{
    SceneSummary run = only_run(options);

    run.seed = scene->seed;
    run.size = scene->size;
    run.frames = scene->frames;

    Fitting fitting = fitting_make(options, &(SceneSummaries){&run, 1, 1});
    const Fit *fit = fitting_find(&fitting, (Take){&run, run.seed}, job, warnings, error);
    bool ok = fit != NULL;

    if (ok)
        fit_apply(fit, scene);
    fitting_free(&fitting);
    return ok;
}

static bool fit_scene(const StringList *arguments, Scene *scene, FitJob job, StringList *warnings, Error *error)
{
    Options options;
    bool ok = parse_as_render(arguments, &options, error) &&
              (!options.fit || fit_as_render_does(&options, scene, job, warnings, error));

    options_free(&options);
    return ok;
}

static void report(const char *messages)
{
    fputs(messages, stderr);
}

static void add_words(StringList *words, GivenOption option)
{
    ARRAY_PUSH(words, string_printf("--%s", option.name));
    if (option.value != NULL)
        ARRAY_PUSH(words, string_copy(option.value));
}

/* The variant is left out too, since the page may choose another. */
static bool goes_into_bake(const char *name)
{
    for (const Option *option = OPTIONS; option->name != NULL; option++)
        if (string_equal(option->name, name) && option_is_for(option, COMMAND_RENDER))
            return !string_equal(name, "variant") && !string_equal(name, "quiet");
    return false;
}

static PreviewSettings make_settings(const Options *options, const char *path)
{
    PreviewSettings settings = {.path = path,
                                .variant = options->variants,
                                .shaders = options->shaders,
                                .device = options->device,
                                .threads = options_threads(options),
                                .flip_green = options->flip_green,
                                .open = open_scene,
                                .fit = fit_scene,
                                .port = options->port,
                                .cache_bytes = (size_t)options->cache_megabytes * MEGABYTE,
                                .stall_seconds = options->stall_seconds,
                                .report = report};

    ARRAY_PUSH(&settings.own_command, string_copy("emberbake"));
    ARRAY_PUSH(&settings.own_command, string_copy("preview"));
    ARRAY_PUSH(&settings.own_command, string_copy(path));
    FOR_EACH (const GivenOption, option, &options->given) {
        add_words(&settings.own_command, *option);
        if (goes_into_bake(option->name))
            add_words(&settings.options, *option);
    }
    return settings;
}

/* A mistake within the scene is no reason not to start: the page shows it, and a save mends it. */
static bool check_settings(const PreviewSettings *settings, Error *error)
{
    const char *variant = settings->variant;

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
    const char *typed = options->operands.items[0];
    char *path = string_printf("%s%s", typed[0] == '-' ? "./" : "", typed); /* or it would be taken for an option */
    PreviewSettings settings = make_settings(options, path);
    Error error;
    bool ok = true;

    if (painter_is_this_process())
        painter_run(&settings);
    else
        ok = serve(&settings, options->quiet, &error);
    string_list_free(&settings.options);
    string_list_free(&settings.own_command);
    free(path);
    return ok ? EXIT_SUCCESS : console_fail(&error);
}

const Command PREVIEW_COMMAND = {
    .name = "preview",
    .operands = "SCENE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "play a scene in a browser, redrawn at each save",
    .details = "Prints the address of a page, and serves it to this machine alone until Ctrl-C. The page plays and "
               "scrubs the effect, has a control for each parameter, and gives the command that bakes what it shows. "
               "Under the address, frame/N.png is frame N of the files as they are saved now. No file is written.",
    .example = "emberbake preview slash.yaml --variant fire --port 8400",
    .run = run,
};
