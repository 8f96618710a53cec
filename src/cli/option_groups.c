#include "cli/option_groups.h"

enum { MOST_NAMES = 12 };

static const struct {
    const char *title;
    const char *names[MOST_NAMES];
} GROUPS[GROUP_COUNT] = {
    [GROUP_OWN] = {"options", {NULL}},
    [GROUP_SCENE] = {"changing the scene",
                     {"frames", "range", "size", "fps", "seed", "pitch", "background", "fit", "set"}},
    [GROUP_BATCH] = {"several versions at once", {"seeds", "sweep", "variant", "views"}},
    [GROUP_IMPORT] = {"effects from other tools", {"texture", "y-axis", "engine"}},
    [GROUP_DRAWING] = {"drawing", {"alpha", "shaders", "device"}},
    [GROUP_RUNNING] = {"running", {"shard", "skip-existing", "overwrite", "jobs", "quiet", "help"}},
};

static OptionGroup group_of(const Option *option)
{
    bool has_one_command = (option->commands & (option->commands - 1)) == 0;

    if (has_one_command) /* it may have the name of a shared option, with a meaning of its own */
        return GROUP_OWN;
    for (OptionGroup group = FIRST_SHARED_GROUP; group < GROUP_COUNT; group++)
        for (size_t i = 0; i < MOST_NAMES && GROUPS[group].names[i] != NULL; i++)
            if (string_equal(option->name, GROUPS[group].names[i]))
                return group;
    return GROUP_OWN;
}

const char *option_group_title(OptionGroup group)
{
    return GROUPS[group].title;
}

bool option_group_next(OptionGroup group, CommandId command, const Option **option)
{
    for (const Option *next = *option != NULL ? *option + 1 : OPTIONS; next->name != NULL; next++) {
        if (group_of(next) == group && (command == COMMAND_COUNT || option_is_for(next, command))) {
            *option = next;
            return true;
        }
    }
    return false;
}
