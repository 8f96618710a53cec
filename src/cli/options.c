#include "cli/options.h"

#include "base/translators.h"

#include <string.h>

/* Scripts depend on the names of commands and options: add, never change. */
extern const Command RENDER_COMMAND, SHEET_COMMAND, VIDEO_COMMAND, STRIP_COMMAND, PREVIEW_COMMAND, TEST_COMMAND,
    AUDIT_COMMAND, DIFF_COMMAND, IMPORT_COMMAND, DUMP_COMMAND, CHECK_COMMAND, NEW_COMMAND, INFO_COMMAND, MANUAL_COMMAND;

const Command *const COMMANDS[COMMAND_COUNT] = {
    [COMMAND_RENDER] = &RENDER_COMMAND, [COMMAND_SHEET] = &SHEET_COMMAND,     [COMMAND_VIDEO] = &VIDEO_COMMAND,
    [COMMAND_TEST] = &TEST_COMMAND,     [COMMAND_AUDIT] = &AUDIT_COMMAND,     [COMMAND_DIFF] = &DIFF_COMMAND,
    [COMMAND_IMPORT] = &IMPORT_COMMAND, [COMMAND_DUMP] = &DUMP_COMMAND,       [COMMAND_CHECK] = &CHECK_COMMAND,
    [COMMAND_NEW] = &NEW_COMMAND,       [COMMAND_INFO] = &INFO_COMMAND,       [COMMAND_MANUAL] = &MANUAL_COMMAND,
    [COMMAND_STRIP] = &STRIP_COMMAND,   [COMMAND_PREVIEW] = &PREVIEW_COMMAND,
};

#define FOR(command) (1U << COMMAND_##command)
#define JUDGING (FOR(TEST) | FOR(AUDIT))
#define REPORTING (FOR(TEST) | FOR(DIFF))
#define EVERY (~0U)

#define ROW(name, argument, type, member, for_commands, ...)                                                           \
    OPTION_ROW(Options, name, argument, type, member, __VA_ARGS__, .commands = (for_commands))

static const Option OWN_OPTIONS[] = {
    ROW("port", "N", INTEGER, port, FOR(PREVIEW), "the port to listen on (default: 0, which is any free one)",
        .max = 65535),
    ROW("cache", "MEGABYTES", INTEGER, cache_megabytes, FOR(PREVIEW),
        "the most memory for finished frames; those that do not fit are drawn again (default: 256)", .min = 1,
        .max = 1e6),
    ROW("timeout", "SECONDS", NUMBER, stall_seconds, FOR(PREVIEW),
        "give up on a render that makes no progress for this long (default: 60)", .min = 0.001, .max = 1e6),

    ROW("golden", "DIR", TEXT, test.golden, JUDGING, "the folder of goldens (default: golden)"),
    ROW("update", NULL, FLAG, test.update, FOR(TEST), "approve what fails or is missing"),
    ROW("against", "REVISION", TEXT, test.against, FOR(TEST),
        "compare with this git revision, drawn now, and not with goldens"),
    ROW("strict", NULL, FLAG, test.strict, FOR(TEST) | FOR(CHECK),
        "fail on any warning; `test` then looks for NaN and unwritten outputs too"),
    ROW("prune", NULL, FLAG, test.prune, FOR(TEST),
        "remove the goldens that a manifest lists, if its scene or variant is gone; each PATH must be a folder or a "
        "suite"),
    ROW("no-orphans", NULL, FLAG, no_orphans, FOR(TEST), "fail if any goldens have no scene"),
    ROW("exact", NULL, FLAG, test.exact, JUDGING | FOR(DIFF), "allow no difference at all"),
    ROW("tolerance", "LEVELS", NUMBER, test.tolerance, JUDGING | FOR(DIFF),
        "how far a channel may differ, out of 255 (default: the scene's, or 2)", .max = 255),
    ROW("filter", "PATTERN", TEXTS, test.filters, JUDGING,
        "only scenes whose name holds this, or matches it with * and ?; repeatable"),
    ROW("timeout", "SECONDS", NUMBER, test.timeout, JUDGING, "the time limit for each scene (default: 300)",
        .min = 0.001, .max = 1e6),
    ROW("json", "FILE", TEXT, reports.json, JUDGING | FOR(DIFF), "write the results as JSON; - is standard output"),
    ROW("junit", "FILE", TEXT, reports.junit, REPORTING, "write the results as JUnit XML"),
    ROW("markdown", "FILE", TEXT, reports.markdown, REPORTING, "write a short summary as Markdown"),
    ROW("report", "DIR", TEXT, reports.folder, REPORTING, "write DIR/index.html, with the images that differ"),
    ROW("github", NULL, FLAG, github, REPORTING, "print GitHub annotations (default: when GITHUB_ACTIONS is true)"),

    ROW("only", "PATTERN", TEXTS, only, FOR(AUDIT),
        "mutate only the shaders whose path holds this, or matches it with * and ?; `@own` is all yours; repeatable"),
    ROW("min-score", "PERCENT", NUMBER, min_score, FOR(AUDIT), "fail under this score; 95 and 0.95 are the same",
        .max = 100),
    ROW("sample", "N", INTEGER, sample, FOR(AUDIT), "try only this many mutants, picked at random", .min = 1,
        .max = 1e9),
    ROW("sample-seed", "N", INTEGER, sample_seed, FOR(AUDIT), "picks the sample (default: 0)", .max = 2147483647),

    ROW("portable", NULL, FLAG, test.portable, FOR(CHECK) | FOR(TEST),
        "fail a shader of yours that the least WebGL or OpenGL ES device would refuse"),
    ROW("shader", "PATH", TEXTS, shader_files, FOR(NEW),
        "print a scene that tests this shader; repeat it for each stage's file. For a folder, print a suite"),
    ROW("dialect", "NAME", TEXT, dialect, FOR(NEW), "the shader's engine, or `none` (default: it is recognised)"),
    ROW("cost", NULL, FLAG, cost, FOR(CHECK), "print the estimate of each scene's particles, steps and memory"),

    ROW("quiet", NULL, FLAG, quiet, EVERY, "print only failures and warnings", GROUP_RUNNING),
    ROW("help", NULL, FLAG, help, EVERY, "show this help", GROUP_RUNNING),
    {0},
};

const Option *option_after(const Option *option)
{
    if (option == NULL)
        return BAKE_OPTIONS;
    return option[1].name != NULL ? option + 1 : option->kinds != 0 ? OWN_OPTIONS : NULL;
}

bool option_is_for(const Option *option, CommandId id)
{
    const Command *command = COMMANDS[id];

    if (option->kinds == 0)
        return (option->commands & 1U << id) != 0;
    for (const char *const *name = command->also_takes; name != NULL && *name != NULL; name++)
        if (string_equal(*name, option->name))
            return true;
    return (command->bakes != BAKE_NOTHING || command->reads_scenes) && (option->kinds & 1U << command->bakes) != 0;
}

static const Option *find_option(const Options *options, const char *name, Error *error)
{
    const char *command = COMMANDS[options->command]->name;
    Suggestion suggestion = {.typed = name};

    for (const Option *option = NULL; (option = option_after(option)) != NULL;) {
        if (option_is_for(option, options->command) && string_equal(option->name, name))
            return option;
        if (option_is_for(option, options->command))
            suggestion_offer(&suggestion, option->name);
    }
    if (suggestion.best != NULL)
        error_set(error, ERROR_INPUT, "%s has no option --%s; did you mean --%s?", command, name, suggestion.best);
    else
        error_set(error, ERROR_INPUT, "%s has no option --%s; `emberbake %s --help` lists them", command, name,
                  command);
    return NULL;
}

/* As when an empty shell variable has left an option with no value. */
static bool lacks_value(const Options *options, const Option *option, const char *next)
{
    Error unknown;

    return next == NULL || (string_starts_with(next, "--") && !option->takes_any_word &&
                            find_option(options, next + 2, &unknown) != NULL);
}

/* Reads the option at words[*at], and moves past any value in the next word. Names are never abbreviated, so that a
 * new option cannot make an old script ambiguous. */
static bool read_option(Options *options, int count, char **words, int *at, Error *error)
{
    const char *word = words[*at];
    bool is_long = word[1] == '-';
    const char *name =
        is_long ? arena_adopt(&options->request.arena, string_printf("%.*s", (int)strcspn(word + 2, "="), word + 2))
        : word[1] == 'o'           ? "output"
        : string_equal(word, "-h") ? "help"
        : string_equal(word, "-q") ? "quiet"
                                   : word + 1;
    const char *text = is_long                             ? (strchr(word, '=') != NULL ? strchr(word, '=') + 1 : NULL)
                       : word[1] == 'o' && word[2] != '\0' ? word + 2
                                                           : NULL;
    const Option *option = find_option(options, name, error);

    if (option == NULL)
        return false;
    if (option->argument == NULL && text != NULL)
        return FAIL_INPUT(error, "--%s takes no value; remove '=%s'", name, text);
    if (option->argument != NULL && text == NULL &&
        lacks_value(options, option, *at + 1 < count ? words[*at + 1] : NULL))
        return FAIL_INPUT(error, "%s needs a value; add %s after it", word, option->argument);
    if (option->argument != NULL && text == NULL)
        text = words[++*at];

    Error refusal;
    if (option->kinds != 0 ? bake_request_set(&options->request, option->name, text, &refusal)
                           : option_read(option, options, text, &options->request.arena, &refusal))
        return true;

    bool is_of_list = refusal.key[0] != '\0';
    if (!is_of_list)
        *error = refusal;
    else if (options->bad_list.kind == ERROR_NONE)
        options->bad_list = refusal;
    return is_of_list;
}

static bool find_command(const char *name, CommandId *id, Error *error)
{
    Suggestion suggestion = {.typed = name};

    for (*id = 0; *id < COMMAND_COUNT; ++*id) {
        if (string_equal(COMMANDS[*id]->name, name))
            return true;
        suggestion_offer(&suggestion, COMMANDS[*id]->name);
    }
    if (suggestion.best != NULL)
        return FAIL_INPUT(error, "there is no command '%s'; did you mean '%s'?", name, suggestion.best);
    return FAIL_INPUT(error, "there is no command '%s'; `emberbake --help` lists them", name);
}

bool options_parse(Options *options, int count, char **words, Error *error)
{
    bool only_operands = false;
    bool ok = true;
    Error later;

    *options = (Options){.words = words,
                         .word_count = count,
                         .test = {.golden = "golden", .tolerance = -1, .timeout = 300},
                         .cache_megabytes = 256,
                         .stall_seconds = 60};
    if (!find_command(words[0], &options->command, error))
        return false;
    options->request = bake_request_make(COMMANDS[options->command]->bakes);

    /* It reads on after a mistake, since the reports that the line names must say that the run was refused. */
    for (int at = 1; at < count; at++) {
        if (only_operands || words[at][0] != '-' || words[at][1] == '\0')
            ARRAY_PUSH(&options->request.inputs, string_copy(words[at]));
        else if (string_equal(words[at], "--"))
            only_operands = true;
        else
            ok = read_option(options, count, words, &at, ok ? error : &later) && ok;
    }
    for (size_t i = 0; ok && i < options->request.translators.count; i++)
        ok = translators_add(options->request.translators.items[i], error);
    if (!ok)
        return false;

    const Command *command = COMMANDS[options->command];
    size_t operands = options->request.inputs.count;
    if (!options->help && command->bakes != BAKE_NOTHING && options->request.output == NULL)
        return FAIL_INPUT(error, "-o is missing; usage: emberbake %s %s", command->name, command->operands);
    return options->help || (operands >= command->least_operands && operands <= command->most_operands) ||
           FAIL_INPUT(error, "too %s arguments; usage: emberbake %s %s",
                      operands < command->least_operands ? "few" : "many", command->name, command->operands);
}

void options_free(Options *options)
{
    options_free_lists(OWN_OPTIONS, options);
    bake_request_free(&options->request);
}
