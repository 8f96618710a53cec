/* Telling an earlier output, which a new one may replace, from a file that is the user's. */
#pragma once

#include "base/file.h"

#include <stdbool.h>

typedef enum {
    OUTPUT_TEXT,
    OUTPUT_IMAGE,
    OUTPUT_PAGE,   /* of a sheet */
    OUTPUT_GOLDEN, /* an image that may replace a golden, as no other may */
    OUTPUT_VIDEO,
} OutputKind;

/* A file that a command may write. */
typedef struct {
    const char *path;

    /* The scene or option that it is for, in messages. It must outlive any plan that it is added to. */
    const char *origin;

    OutputKind kind;

    /* For text: the mark that an earlier one bears. White space does not count, `*` stands for anything unless a
     * backslash is before it, and `|` parts alternatives. Each is matched from the start of the file, and need not
     * reach its end. */
    const char *signature;

    /* For text: how one of ours starts, with `|` between alternatives. With this, a .json or .xml file is also replaced
     * if it is such a one cut short, or holds no document at all. Give it only where the name is surely meant: the user
     * typed it, or our own file stands beside it. */
    const char *openings;
} Output;

/* What stands at the output's path, such as "a scene", if it must not be replaced. Otherwise NULL. */
const char *ownership_describe_obstacle(const Output *output);

/* Whether the file exists and matches a signature. */
bool ownership_file_matches(const char *path, const char *signature);

/* Whether every line of a .tres, .atlas, .xml or .css file is one that versions up to 1.1.0 wrote for a sheet. */
bool unmarked_is_metadata(const char *path);

#define MANIFEST_NAME "manifest.json"
#define MANIFEST_SIGNATURE "{\"version\":*\"scene\":*\"images\":"
