#include "base/interrupt.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/results.h"
#include "suite/lone.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static int refuse(const Options *options, Error *error)
{
    error_set(error, error->kind, "emberbake: %s", error->message);
    if (options->reports.json == NULL && options->reports.junit == NULL && options->reports.markdown == NULL &&
        options->reports.folder == NULL)
        return console_fail(error);

    Verdicts none = {0};
    Results results = results_begin(options, &none);
    results_stop(&results, error);
    return results_end(&results);
}

static int run_command(int count, char **words)
{
    Options options;
    Text help = {0};
    Error error;
    int code = EXIT_SUCCESS;

    if (!options_parse(&options, count, words, &error)) {
        code = refuse(&options, &error);
    } else if (options.help) {
        help_write_command(&help, options.command);
        code = console_deliver(&help, NULL);
    } else if (options.bad_list.kind != ERROR_NONE) {
        code = console_fail(&options.bad_list);
    } else {
        LoneScenes lone = {.choice = options.request.device};

        options.request.for_shaders = lone_scenes_writer(&lone);
        if (options.request.jobs > 0)
            device_limit_threads(options.request.jobs);
        code = COMMANDS[options.command]->run(&options);
        lone_scenes_free(&lone);
    }
    options_free(&options);
    return code;
}

static int run(int count, char **words)
{
    bool wants_help = count > 0 && (string_equal(words[0], "--help") || string_equal(words[0], "-h") ||
                                    string_equal(words[0], "help"));
    Text help = {0};

    if (count > 0 && string_equal(words[0], "--version")) {
        puts("emberbake " EMBERBAKE_VERSION);
        return EXIT_SUCCESS;
    }
    if (wants_help && count > 1)
        return run_command(2, (char *[]){words[1], "--help"});
    if (count > 0 && !wants_help)
        return run_command(count, words);

    help_write_overview(&help);
    fputs(help.data, wants_help ? stdout : stderr);
    text_free(&help);
    return wants_help ? EXIT_SUCCESS : EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    memory_keep_freed();
    interrupt_install();
    int code = run(argc - 1, argv + 1);

    if (fflush(stdout) != 0 || ferror(stdout)) {
        if (errno != EPIPE) /* the reader has all that it wanted */
            fprintf(stderr, "emberbake: cannot write to standard output: %s\n", strerror(errno));
        code = EXIT_ENVIRONMENT;
    }
    if (interrupt_signal() != 0)
        interrupt_end_process();
    return code;
}
