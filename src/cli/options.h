/* The command line. Two tables, of commands and of options, drive parsing, help, the man page and completion. */
#pragma once

#include "base/text.h"
#include "base/version.h"
#include "import/import.h"
#include "render/gl/device.h"
#include "scene/scene_file.h"

enum { LIMIT_VIEWS = 360 };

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

/* Whole numbers, both ends included; or a shard and the number of shards. */
typedef struct {
    bool given;
    int first, last;
} Span;

/* An option as it was typed. */
typedef struct {
    const char *name;
    const char *value; /* NULL for a flag */
} GivenOption;

typedef struct {
    CommandId command;
    StringList operands;
    ARRAY(GivenOption) given;

    ARRAY(Override) overrides;
    const char *output;
    Span range, seeds, shard;
    const char *sweep, *variants;
    int views;    /* 0 if not given */
    double pitch; /* NaN if not given */
    AlphaMode alpha;
    StringList maps;
    PixelFormat bits;
    const char *shaders, *texture;
    YAxis y_axis;
    Engine engine;
    DeviceChoice device;
    int jobs;
    bool fit, clips, skip_existing, overwrite, cost, quiet, help;

    StringList formats;
    int columns, extrude, max_size;
    int padding; /* negative if not given */
    bool grid, no_trim, no_bleed, power_of_two, motion_vectors, flip_green, preview;

    StringList backdrops;
    int count, zoom;

    int port, cache_megabytes;
    double stall_seconds;

    const char *ffmpeg;
    StringList ffmpeg_arguments;
    int quality;

    const char *golden;
    StringList filters;
    const char *json, *junit, *report;
    double tolerance; /* negative if not given */
    double timeout;
    bool update, prune, no_orphans, exact, github;

    StringList shader_files;
    const char *dialect;
    bool portable;

    StringList only;
    double min_score;
    int sample, sample_seed;

    Arena arena;
} Options;

typedef enum {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_TEXTS, /* repeatable, into a StringList */
    OPTION_INTEGER,
    OPTION_NUMBER,
    OPTION_CHOICE, /* `argument` lists the words, between bars */
    OPTION_SPAN,
    OPTION_SHARD,
    OPTION_DEVICE,
    OPTION_OVERRIDE, /* sets the scene key of the option's own name; --set, any key */
} OptionKind;

typedef struct {
    const char *name;     /* without dashes; "output" is also -o */
    const char *argument; /* NULL for a flag */
    OptionKind kind;
    size_t offset;
    unsigned commands; /* a bit for each that takes it */
    const char *help;
    double min, max;
} Option;

typedef struct {
    const char *name;
    const char *operands;
    size_t least_operands, most_operands;
    bool needs_output;
    const char *summary;
    const char *details;
    const char *example;
    int (*run)(const Options *options); /* returns the exit code */
} Command;

extern const Command *const COMMANDS[COMMAND_COUNT];
extern const Option OPTIONS[]; /* ends with a NULL name */

static inline bool option_is_for(const Option *option, CommandId command)
{
    return (option->commands & 1U << command) != 0;
}

/* Appends the names of the commands that take it. */
void option_write_commands(Text *text, const Option *option, const char *separator);

/* `words` start with the command's name. Free the options even on failure. */
bool options_parse(Options *options, int count, char **words, Error *error);
void options_free(Options *options);

/* --jobs, or its default. */
int options_threads(const Options *options);
