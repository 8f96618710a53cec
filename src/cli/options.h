/* The command line. The tables of commands and of options drive parsing, help, the man page and completion. Most
 * options are the fields of a BakeRequest; those of testing, of the preview and of the program itself are added here.
 */
#pragma once

#include "bake/request.h"
#include "base/version.h"
#include "harness/test_run.h"

typedef enum {
    COMMAND_RENDER,
    COMMAND_SHEET,
    COMMAND_VIDEO,
    COMMAND_STRIP,
    COMMAND_PREVIEW,
    COMMAND_TEST,
    COMMAND_AUDIT,
    COMMAND_DIFF,
    COMMAND_IMPORT,
    COMMAND_DUMP,
    COMMAND_CHECK,
    COMMAND_NEW,
    COMMAND_INFO,
    COMMAND_MANUAL,
    COMMAND_COUNT,
} CommandId;

typedef struct {
    CommandId command;
    char **words; /* as they were typed, from the command's name on */
    int word_count;

    BakeRequest request; /* its inputs are the command's operands */
    TestOptions test;
    ReportPaths reports;
    bool no_orphans, github;

    StringList only;
    double min_score;
    int sample, sample_seed;

    int port, cache_megabytes;
    double stall_seconds;

    StringList shader_files;
    const char *dialect;

    bool cost, quiet, help;

    /* The first refusal of an item in a list, such as an unknown map. It is no mistake of usage, so --help still works.
     */
    Error bad_list;
} Options;

typedef struct {
    const char *name;
    const char *operands;
    size_t least_operands, most_operands;

    /* It takes the request's options for this kind, and needs an output. With BAKE_NOTHING, `reads_scenes` gives it
     * those that change how a scene is loaded, and it may name any others. */
    BakeKind bakes;
    bool reads_scenes;
    const char *const *also_takes;

    const char *summary;
    const char *details;
    const char *example;
    int (*run)(const Options *options); /* returns the exit code */
} Command;

#define OPTION_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

extern const Command *const COMMANDS[COMMAND_COUNT];

/* Goes through the request's options and then the command line's own. It starts from NULL, and ends with NULL. */
const Option *option_after(const Option *option);

bool option_is_for(const Option *option, CommandId command);

/* `words` start with the command's name, and must outlive the options. Free those even on failure. */
bool options_parse(Options *options, int count, char **words, Error *error);
void options_free(Options *options);
