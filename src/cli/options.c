#include "cli/options.h"

#include "base/workers.h"

#include <assert.h>
#include <string.h>

static bool read_whole(const Option *option, const char *text, size_t length, int *value)
{
    char *digits = string_printf("%.*s", (int)length, text);
    double number = 0;
    bool ok =
        string_to_number(digits, &number) && number == floor(number) && number >= option->min && number <= option->max;

    *value = ok ? (int)number : 0;
    free(digits);
    return ok;
}

/* A lone number is a span of one. */
static bool read_span(const Option *option, const char *text, const char *separator, Span *span)
{
    const char *middle = strstr(text, separator);
    const char *second = middle != NULL ? middle + strlen(separator) : text;

    span->given = true;
    return read_whole(option, text, middle != NULL ? (size_t)(middle - text) : strlen(text), &span->first) &&
           read_whole(option, second, strlen(second), &span->last) && span->first <= span->last &&
           (middle != NULL || option->kind == OPTION_SPAN);
}

static bool read_choice(const char *choices, const char *text, int *index)
{
    assert(choices != NULL); /* the table gives each such option its choices */
    for (*index = 0;; ++*index) {
        size_t length = strcspn(choices, "|");

        if (strlen(text) == length && strncmp(choices, text, length) == 0)
            return true;
        if (choices[length] == '\0')
            return false;
        choices += length + 1;
    }
}

static bool add_override(Options *options, const Option *option, const char *text)
{
    size_t width = strspn(text, "0123456789");
    char *assignment = NULL;

    if (string_equal(option->name, "set"))
        assignment = string_copy(text);
    else if (!string_equal(option->name, "size"))
        assignment = string_printf("%s=%s", option->name, text);
    else if (width > 0 && (text[width] == 'x' || text[width] == 'X') && text[width + 1] != '\0')
        assignment = string_printf("size=[%.*s, %s]", (int)width, text, text + width + 1);
    else
        return false;

    ARRAY_PUSH(&options->overrides,
               (Override){arena_adopt(&options->arena, assignment),
                          arena_adopt(&options->arena, string_printf("--%s %s", option->name, text))});
    return true;
}

static bool read_value(Options *options, const Option *option, const char *text)
{
    void *value = (char *)options + option->offset;

    switch (option->kind) {
    case OPTION_FLAG:
        *(bool *)value = true;
        return true;
    case OPTION_TEXT:
        *(const char **)value = text[0] != '\0' ? text : NULL;
        return text[0] != '\0';
    case OPTION_TEXTS:
        ARRAY_PUSH((StringList *)value, string_copy(text));
        return true;
    case OPTION_INTEGER:
        return read_whole(option, text, strlen(text), value);
    case OPTION_NUMBER:
        return string_to_number(text, value) && *(double *)value >= option->min && *(double *)value <= option->max;
    case OPTION_CHOICE:
        return read_choice(option->argument, text, value);
    case OPTION_SPAN:
        return read_span(option, text, "..", value);
    case OPTION_SHARD:
        return read_span(option, text, "/", value);
    case OPTION_DEVICE:
        return device_choice_parse(text, value);
    default:
        return add_override(options, option, text);
    }
}

static bool fail_value(const Option *option, const char *text, Error *error)
{
    if (option->min == option->max)
        return FAIL_INPUT(error, "--%s cannot be '%s'; write %s", option->name, text, option->argument);
    return FAIL_INPUT(error, "--%s cannot be '%s'; write %s, from %.10g to %.10g%s", option->name, text,
                      option->argument, option->min, option->max,
                      option->kind == OPTION_SPAN || option->kind == OPTION_SHARD ? ", the smaller first" : "");
}

static const Option *find_option(const Options *options, const char *name, Error *error)
{
    const char *command = COMMANDS[options->command]->name;
    Suggestion suggestion = {.typed = name};

    for (const Option *option = OPTIONS; option->name != NULL; option++) {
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

/* As when an empty shell variable has left an option with no value. ffmpeg's arguments may be anything. */
static bool lacks_value(const Options *options, const Option *option, const char *next)
{
    Error unknown;

    return next == NULL || (string_starts_with(next, "--") && !string_equal(option->name, "ffmpeg-arg") &&
                            find_option(options, next + 2, &unknown) != NULL);
}

/* Reads the option at words[*at], and moves past any value in the next word. Names are never abbreviated, so that a
 * new option cannot make an old script ambiguous. */
static bool read_option(Options *options, int count, char **words, int *at, Error *error)
{
    const char *word = words[*at];
    bool is_long = word[1] == '-';
    const char *name = is_long
                           ? arena_adopt(&options->arena, string_printf("%.*s", (int)strcspn(word + 2, "="), word + 2))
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
    if (string_equal(name, "sweep") && options->sweep != NULL)
        return FAIL_INPUT(error,
                          "--sweep takes one key; give it once, and run again with --set for each value of another");
    if (string_equal(name, "variant") && options->variants != NULL)
        return FAIL_INPUT(error, "--variant is given twice; give it once, with commas between the names");
    if (option->argument == NULL && text != NULL)
        return FAIL_INPUT(error, "--%s takes no value; remove '=%s'", name, text);
    if (option->argument != NULL && text == NULL &&
        lacks_value(options, option, *at + 1 < count ? words[*at + 1] : NULL))
        return FAIL_INPUT(error, "%s needs a value; add %s after it", word, option->argument);
    if (text == NULL)
        text = option->argument != NULL ? words[++*at] : "";
    ARRAY_PUSH(&options->given, (GivenOption){option->name, option->argument != NULL ? text : NULL});
    return read_value(options, option, text) || fail_value(option, text, error);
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

    *options = (Options){.golden = "golden",
                         .tolerance = -1,
                         .timeout = 300,
                         .max_size = 4096,
                         .padding = -1,
                         .ffmpeg = "ffmpeg",
                         .quality = 80,
                         .count = 8,
                         .zoom = 1,
                         .cache_megabytes = 256,
                         .stall_seconds = 60,
                         .pitch = NAN,
                         .shard = {false, 1, 1}};
    if (!find_command(words[0], &options->command, error))
        return false;

    /* It reads on after a mistake, since the reports that the line names must say that the run was refused. */
    for (int at = 1; at < count; at++) {
        if (only_operands || words[at][0] != '-' || words[at][1] == '\0')
            ARRAY_PUSH(&options->operands, string_copy(words[at]));
        else if (string_equal(words[at], "--"))
            only_operands = true;
        else
            ok = read_option(options, count, words, &at, ok ? error : &later) && ok;
    }
    if (!ok)
        return false;

    const Command *command = COMMANDS[options->command];
    size_t operands = options->operands.count;
    if (!options->help && command->needs_output && options->output == NULL)
        return FAIL_INPUT(error, "-o is missing; usage: emberbake %s %s", command->name, command->operands);
    return options->help || (operands >= command->least_operands && operands <= command->most_operands) ||
           FAIL_INPUT(error, "too %s arguments; usage: emberbake %s %s",
                      operands < command->least_operands ? "few" : "many", command->name, command->operands);
}

void option_write_commands(Text *text, const Option *option, const char *separator)
{
    const char *before = "";

    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        if (option_is_for(option, id)) {
            text_printf(text, "%s%s", before, COMMANDS[id]->name);
            before = separator;
        }
    }
}

int options_threads(const Options *options)
{
    return options->jobs > 0 ? options->jobs : workers_available();
}

void options_free(Options *options)
{
    for (const Option *option = OPTIONS; option->name != NULL; option++)
        if (option->kind == OPTION_TEXTS)
            string_list_free((void *)((char *)options + option->offset));
    string_list_free(&options->operands);

    free(options->given.items);
    free(options->overrides.items);
    arena_free(&options->arena);
}
