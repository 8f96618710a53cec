#include "cli/help.h"

#include <string.h>

enum { LINE_WIDTH = 100, OPTION_WIDTH = 26 };

static const char TAGLINE[] = "headless particle renderer and golden-image test harness";
static const char EXIT_CODES[] = "Exit codes: 0 success; 1 images differ or a test fails; 2 bad input or usage; 3 the "
                                 "environment failed (EGL, disk, ffmpeg).";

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

void help_write_overview(Text *text)
{
    text_printf(text, "emberbake: a %s\n\nusage: emberbake COMMAND [ARGUMENTS]\n\n", TAGLINE);
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(text, "  %-8s %s\n", COMMANDS[id]->name, COMMANDS[id]->summary);
    text_append(text, "\nexample:\n  emberbake new fire > fire.yaml\n  emberbake render fire.yaml -o frames\n\n"
                      "`emberbake COMMAND --help` shows a command's options, and `emberbake --version` the version.\n");
    write_wrapped(text, EXIT_CODES, 0);
}

void help_write_command(Text *text, CommandId command)
{
    text_printf(text, "emberbake %s: %s\n\nusage: emberbake %s %s\n\n", COMMANDS[command]->name,
                COMMANDS[command]->summary, COMMANDS[command]->name, COMMANDS[command]->operands);
    write_wrapped(text, COMMANDS[command]->details, 0);
    text_append(text, "\noptions:\n");
    for (const Option *option = OPTIONS; option->name != NULL; option++) {
        char *usage = option_usage(option);

        if (option_is_for(option, command)) {
            text_printf(text, "  %-*s", OPTION_WIDTH - 2, usage);
            if (strlen(usage) + 2 >= OPTION_WIDTH)
                text_printf(text, "\n%*s", OPTION_WIDTH, "");
            write_wrapped(text, option->help, OPTION_WIDTH);
        }
        free(usage);
    }
    text_printf(text, "\nexample:\n  %s\n", COMMANDS[command]->example);
}

void help_write_markdown(Text *text)
{
    text_printf(
        text,
        "# Commands\n\nThis page is printed by `emberbake manual commands`, from the tables that the parser itself "
        "uses.\n\n%s\n"
        "When several things go wrong, the highest code wins. Results go to standard output; messages, and on a "
        "terminal\n"
        "progress, go to standard error. A message about a file reads `file:line:column: what is wrong; what to do`.\n",
        EXIT_CODES);
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        const Command *command = COMMANDS[id];

        text_printf(text, "\n## %s\n\n`emberbake %s%s%s`: %s.\n\n", command->name, command->name,
                    command->operands[0] != '\0' ? " " : "", command->operands, command->summary);
        text_append_escaped(text, command->details, "<*");
        text_printf(text, "\n\n```sh\n%s\n```\n", command->example);
    }

    text_append(text, "\n## Options\n\n| Option | Commands | Meaning |\n|---|---|---|\n");
    for (const Option *option = OPTIONS; option->name != NULL; option++) {
        char *usage = option_usage(option);

        text_append(text, "| `");
        text_append_escaped(text, usage, "|");
        text_append(text, "` | ");
        option_write_commands(text, option, ", ");
        text_append(text, " | ");
        text_append_escaped(text, option->help, "<*|");
        text_append(text, " |\n");
        free(usage);
    }
}

/* The zero-width character keeps a leading dot from being read as a request. */
static void write_roff_line(Text *text, const char *before, const char *line)
{
    text_printf(text, "%s\\&", before);
    text_append_escaped(text, line, "-");
    text_append(text, "\n");
}

void help_write_man_page(Text *text)
{
    text_printf(text,
                ".TH EMBERBAKE 1 \"\" \"emberbake %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\nemberbake \\- %s\n"
                ".SH SYNOPSIS\n.B emberbake\n.I COMMAND\n.RI [ ARGUMENTS ]\n.SH COMMANDS\n",
                EMBERBAKE_VERSION, TAGLINE);
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        text_printf(text, ".SS %s ", COMMANDS[id]->name);
        write_roff_line(text, "", COMMANDS[id]->operands);
        text_printf(text, "%c%s.\n", COMMANDS[id]->summary[0] - 'a' + 'A', COMMANDS[id]->summary + 1);
        write_roff_line(text, "", COMMANDS[id]->details);
        write_roff_line(text, ".IP\n", COMMANDS[id]->example);
    }

    text_append(text, ".SH OPTIONS\n");
    for (const Option *option = OPTIONS; option->name != NULL; option++) {
        char *usage = option_usage(option);

        write_roff_line(text, ".TP\n.B ", usage);
        write_roff_line(text, "", option->help);
        text_append(text, ".br\nFor: ");
        option_write_commands(text, option, ", ");
        text_append(text, ".\n");
        free(usage);
    }
    text_printf(text,
                ".SH EXIT STATUS\n%s\n.SH SEE ALSO\n.B emberbake manual reference\nprints every key of a scene file.\n",
                EXIT_CODES);
}
