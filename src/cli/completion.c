#include "cli/completion.h"

#include "cli/options.h"

static void write_choices(Text *text, const Option *option)
{
    for (const char *at = option->argument; *at != '\0'; at++)
        text_printf(text, "%c", *at == '|' ? ' ' : *at);
}

void completion_write_bash(Text *text)
{
    text_append(text, "# shellcheck shell=bash\n_emberbake() {\n    local word=${COMP_WORDS[COMP_CWORD]} words=\n\n"
                      "    case $COMP_CWORD:${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word in\n    1:*) "
                      "words='--help --version");
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(text, " %s", COMMANDS[id]->name);
    text_append(text, "' ;;\n");

    for (const Option *option = OPTIONS; option->name != NULL; option++) {
        if (option->kind == OPTION_CHOICE) {
            text_printf(text, "    *:*:--%s:*) words='", option->name);
            write_choices(text, option);
            text_append(text, "' ;;\n");
        }
    }
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        text_printf(text, "    *:%s:*:-*) words='", COMMANDS[id]->name);
        for (const Option *option = OPTIONS; option->name != NULL; option++)
            if (option_is_for(option, id))
                text_printf(text, " --%s", option->name);
        text_append(text, "' ;;\n");
    }
    text_append(text, "    2:new:*) words=$(\"$1\" new | cut -d' ' -f1) ;;\n    esac\n"
                      "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\ncomplete -o default -F "
                      "_emberbake emberbake\n");
}

void completion_write_fish(Text *text)
{
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        text_printf(text, "complete -c emberbake -f -n __fish_use_subcommand -a %s -d '", COMMANDS[id]->name);
        text_append_escaped(text, COMMANDS[id]->summary, "'");
        text_append(text, "'\n");
    }
    for (const Option *option = OPTIONS; option->name != NULL; option++) {
        text_append(text, "complete -c emberbake -n '__fish_seen_subcommand_from ");
        option_write_commands(text, option, " ");
        text_printf(text, "' -l %s%s", option->name,
                    option->kind == OPTION_CHOICE ? " -x -a '"
                    : option->argument != NULL    ? " -r"
                                                  : "");
        if (option->kind == OPTION_CHOICE)
            write_choices(text, option);
        text_append(text, option->kind == OPTION_CHOICE ? "' -d '" : " -d '");
        text_append_escaped(text, option->help, "'");
        text_append(text, "'\n");
    }
}
