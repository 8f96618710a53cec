#include "cli/help.h"

#include <ctype.h>
#include <string.h>

enum { LINE_WIDTH = 100, OPTION_WIDTH = 26 };

static const char TAGLINE[] = "headless particle renderer and golden-image test harness";
static const char EXIT_CODES[] = "Exit codes: 0 success; 1 images differ or a test fails; 2 bad input or usage; 3 the "
                                 "environment failed (EGL, disk, ffmpeg).";
static const char SHARED_OPTIONS[] = "These mean the same for every command that lists them above.";

static const char *const GROUP_TITLES[GROUP_COUNT] = {
    [GROUP_OWN] = "options",
    [GROUP_SCENE] = "changing the scene",
    [GROUP_BATCH] = "several versions at once",
    [GROUP_IMPORT] = "effects from other tools",
    [GROUP_DRAWING] = "drawing",
    [GROUP_RUNNING] = "running",
};

/* Every group from this one on holds options that many commands share. */
#define FIRST_SHARED_GROUP GROUP_SCENE

/* Moves `option`, which starts as NULL, to the group's next one that the command takes. Returns false after the last.
 * With COMMAND_COUNT for the command, it goes through the whole group. */
static bool option_group_next(OptionGroup group, CommandId command, const Option **option)
{
    while ((*option = option_after(*option)) != NULL)
        if ((*option)->group == group && (command == COMMAND_COUNT || option_is_for(*option, command)))
            return true;
    return false;
}

static void write_wrapped(Text *text, const char *words, size_t indent)
{
    for (size_t column = indent, length = 0; *words != '\0'; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            text_printf(text, "\n%*s", (int)indent, "");
            column = indent;
        }
        text_printf(text, "%s%.*s", column > indent ? " " : "", (int)length, words);
        column += length + (column > indent);
    }
    text_append(text, "\n");
}

static char *option_usage(const Option *option)
{
    return string_printf("%s--%s%s%s", string_equal(option->name, "output") ? "-o, " : "", option->name,
                         option->argument != NULL ? " " : "", option->argument != NULL ? option->argument : "");
}

static bool takes_any_of(CommandId command, OptionGroup group)
{
    const Option *first = NULL;

    return option_group_next(group, command, &first);
}

static void write_capitalised(Text *text, const char *words)
{
    text_printf(text, "%c%s", toupper((unsigned char)words[0]), words + 1);
}

/* The command's options in one group, with commas between. */
static void write_option_names(Text *text, OptionGroup group, CommandId command, const char *quote)
{
    const char *separator = "";

    for (const Option *option = NULL; option_group_next(group, command, &option);) {
        text_printf(text, "%s%s--%s%s", separator, quote, option->name, quote);
        separator = ", ";
    }
}

void help_write_overview(Text *text)
{
    text_printf(text, "emberbake: a %s\n\nusage: emberbake COMMAND [ARGUMENTS]\n\n", TAGLINE);
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(text, "  %-8s %s\n", COMMANDS[id]->name, COMMANDS[id]->summary);
    text_append(text, "\nexample:\n  emberbake new fire > fire.yaml\n  emberbake render fire.yaml -o frames\n\n"
                      "`emberbake COMMAND --help` shows a command's options, and `emberbake --version` the version.\n");
    write_wrapped(text, EXIT_CODES, 0);
}

static void write_plain_option(Text *text, const Option *option)
{
    char *usage = option_usage(option);

    text_printf(text, "  %-*s", OPTION_WIDTH - 2, usage);
    if (strlen(usage) + 2 >= OPTION_WIDTH)
        text_printf(text, "\n%*s", OPTION_WIDTH, "");
    write_wrapped(text, option->help, OPTION_WIDTH);
    free(usage);
}

void help_write_command(Text *text, CommandId command)
{
    text_printf(text, "emberbake %s: %s\n\nusage: emberbake %s %s\n\n", COMMANDS[command]->name,
                COMMANDS[command]->summary, COMMANDS[command]->name, COMMANDS[command]->operands);
    write_wrapped(text, COMMANDS[command]->details, 0);
    for (OptionGroup group = 0; group < GROUP_COUNT; group++) {
        if (takes_any_of(command, group))
            text_printf(text, "\n%s:\n", GROUP_TITLES[group]);
        for (const Option *option = NULL; option_group_next(group, command, &option);)
            write_plain_option(text, option);
    }
    text_printf(text, "\nexample:\n  %s\n", COMMANDS[command]->example);
}

static void write_markdown_options(Text *text, OptionGroup group, CommandId command)
{
    text_append(text, "\n| Option | Meaning |\n|---|---|\n");
    for (const Option *option = NULL; option_group_next(group, command, &option);) {
        char *usage = option_usage(option);

        text_append(text, "| `");
        text_append_escaped(text, usage, "|");
        text_append(text, "` | ");
        text_append_escaped(text, option->help, "<*|");
        text_append(text, " |\n");
        free(usage);
    }
}

static void write_markdown_link(Text *text, const char *heading)
{
    text_append(text, "[");
    write_capitalised(text, heading);
    text_append(text, "](#");
    for (const char *at = heading; *at != '\0'; at++)
        text_printf(text, "%c", *at == ' ' ? '-' : *at);
    text_append(text, ")");
}

static void write_markdown_command(Text *text, CommandId id)
{
    const Command *command = COMMANDS[id];

    text_printf(text, "\n## %s\n\n`emberbake %s%s%s`: %s.\n\n", command->name, command->name,
                command->operands[0] != '\0' ? " " : "", command->operands, command->summary);
    text_append_escaped(text, command->details, "<*");
    text_printf(text, "\n\n```sh\n%s\n```\n", command->example);
    if (takes_any_of(id, GROUP_OWN))
        write_markdown_options(text, GROUP_OWN, id);

    text_append(text, "\nIts shared options:\n\n");
    for (OptionGroup group = FIRST_SHARED_GROUP; group < GROUP_COUNT; group++) {
        if (takes_any_of(id, group)) {
            text_append(text, "- ");
            write_markdown_link(text, GROUP_TITLES[group]);
            text_append(text, ": ");
            write_option_names(text, group, id, "`");
            text_append(text, "\n");
        }
    }
}

void help_write_markdown(Text *text)
{
    text_append(text, "# Commands\n\nThis page is printed by `emberbake manual commands`, from the tables that the "
                      "parser itself uses.\n`emberbake COMMAND --help` shows one command's part of it.\n\n"
                      "| Command | Use it to |\n|---|---|\n");
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(text, "| [`%s`](#%s) | %s |\n", COMMANDS[id]->name, COMMANDS[id]->name, COMMANDS[id]->summary);
    text_printf(text,
                "\n%s\nWhen several things go wrong, the highest code wins.\n\n"
                "Results go to standard output. Messages go to standard error, and so does progress on a terminal.\n"
                "A message about a file reads `file:line:column: what is wrong; what to do`.\n",
                EXIT_CODES);
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        write_markdown_command(text, id);

    text_printf(text, "\n## Shared options\n\n%s\n", SHARED_OPTIONS);
    for (OptionGroup group = FIRST_SHARED_GROUP; group < GROUP_COUNT; group++) {
        text_append(text, "\n### ");
        write_capitalised(text, GROUP_TITLES[group]);
        text_append(text, "\n");
        write_markdown_options(text, group, COMMAND_COUNT);
    }
}

/* The zero-width character keeps a leading dot from being read as a request. */
static void write_roff_line(Text *text, const char *before, const char *line)
{
    text_printf(text, "%s\\&", before);
    text_append_escaped(text, line, "-");
    text_append(text, "\n");
}

static void write_roff_options(Text *text, OptionGroup group, CommandId command)
{
    for (const Option *option = NULL; option_group_next(group, command, &option);) {
        char *usage = option_usage(option);

        write_roff_line(text, ".TP\n.B ", usage);
        write_roff_line(text, "", option->help);
        free(usage);
    }
}

static void write_roff_command(Text *text, CommandId id)
{
    const Command *command = COMMANDS[id];
    Text names = {0};

    text_printf(text, ".SS %s ", command->name);
    write_roff_line(text, "", command->operands);
    write_capitalised(text, command->summary);
    text_append(text, ".\n");
    write_roff_line(text, "", command->details);
    write_roff_line(text, ".IP\n", command->example);
    write_roff_options(text, GROUP_OWN, id);

    for (OptionGroup group = FIRST_SHARED_GROUP; group < GROUP_COUNT; group++) {
        if (takes_any_of(id, group)) {
            text_append(&names, names.length > 0 ? ", " : "Its shared options: ");
            write_option_names(&names, group, id, "");
        }
    }
    write_roff_line(text, ".PP\n", text_string(&names));
    text_free(&names);
}

void help_write_man_page(Text *text)
{
    text_printf(text,
                ".TH EMBERBAKE 1 \"\" \"emberbake %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\nemberbake \\- %s\n"
                ".SH SYNOPSIS\n.B emberbake\n.I COMMAND\n.RI [ ARGUMENTS ]\n.SH COMMANDS\n",
                EMBERBAKE_VERSION, TAGLINE);
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        write_roff_command(text, id);

    text_printf(text, ".SH SHARED OPTIONS\n%s\n", SHARED_OPTIONS);
    for (OptionGroup group = FIRST_SHARED_GROUP; group < GROUP_COUNT; group++) {
        text_append(text, ".SS ");
        write_capitalised(text, GROUP_TITLES[group]);
        text_append(text, "\n");
        write_roff_options(text, group, COMMAND_COUNT);
    }
    text_printf(text,
                ".SH EXIT STATUS\n%s\n.SH SEE ALSO\n.B emberbake manual reference\nprints every key of a scene file.\n",
                EXIT_CODES);
}

static void write_choices(Text *text, const Option *option)
{
    for (const char *at = option->argument; *at != '\0'; at++)
        text_printf(text, "%c", *at == '|' ? ' ' : *at);
}

void help_write_bash(Text *text)
{
    text_append(text, "# shellcheck shell=bash\n_emberbake() {\n    local word=${COMP_WORDS[COMP_CWORD]} words=\n\n"
                      "    case $COMP_CWORD:${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word in\n    1:*) "
                      "words='--help --version");
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(text, " %s", COMMANDS[id]->name);
    text_append(text, "' ;;\n");

    for (const Option *option = NULL; (option = option_after(option)) != NULL;) {
        if (option->type == OPTION_CHOICE) {
            text_printf(text, "    *:*:--%s:*) words='", option->name);
            write_choices(text, option);
            text_append(text, "' ;;\n");
        }
    }
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        text_printf(text, "    *:%s:*:-*) words='", COMMANDS[id]->name);
        for (const Option *option = NULL; (option = option_after(option)) != NULL;)
            if (option_is_for(option, id))
                text_printf(text, " --%s", option->name);
        text_append(text, "' ;;\n");
    }
    text_append(text, "    2:new:*) words=$(\"$1\" new | cut -d' ' -f1) ;;\n    esac\n"
                      "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\ncomplete -o default -F "
                      "_emberbake emberbake\n");
}

void help_write_fish(Text *text)
{
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        text_printf(text, "complete -c emberbake -f -n __fish_use_subcommand -a %s -d '", COMMANDS[id]->name);
        text_append_escaped(text, COMMANDS[id]->summary, "'");
        text_append(text, "'\n");
    }
    for (const Option *option = NULL; (option = option_after(option)) != NULL;) {
        text_append(text, "complete -c emberbake -n '__fish_seen_subcommand_from");
        for (CommandId id = 0; id < COMMAND_COUNT; id++)
            if (option_is_for(option, id))
                text_printf(text, " %s", COMMANDS[id]->name);
        text_printf(text, "' -l %s%s", option->name,
                    option->type == OPTION_CHOICE ? " -x -a '"
                    : option->argument != NULL    ? " -r"
                                                  : "");
        if (option->type == OPTION_CHOICE)
            write_choices(text, option);
        text_append(text, option->type == OPTION_CHOICE ? "' -d '" : " -d '");
        text_append_escaped(text, option->help, "'");
        text_append(text, "'\n");
    }
}
