/* The headings under which the help, the man page and docs/commands.md list options. */
#pragma once

#include "cli/options.h"

typedef enum {
    GROUP_OWN, /* any that no other group names: it is described under each command that takes it */
    GROUP_SCENE,
    GROUP_BATCH,
    GROUP_IMPORT,
    GROUP_DRAWING,
    GROUP_RUNNING,
    GROUP_COUNT,
} OptionGroup;

/* Every group from this one on holds options that many commands share. */
#define FIRST_SHARED_GROUP GROUP_SCENE

/* In lower case, as in "changing the scene". */
const char *option_group_title(OptionGroup group);

/* Moves `option`, which starts as NULL, to the group's next one that the command takes. Returns false after the last.
 * With COMMAND_COUNT for the command, it goes through the whole group. */
bool option_group_next(OptionGroup group, CommandId command, const Option **option);
