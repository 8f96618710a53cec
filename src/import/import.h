/* Other tools' effect files, turned into ordinary scenes. */
#pragma once

#include "scene/assets.h"

typedef enum { Y_AXIS_AUTO, Y_AXIS_UP, Y_AXIS_DOWN } YAxis;

typedef struct {
    const char *texture; /* a file to use in place of every texture; NULL for the effect's own */
    YAxis y_axis;        /* of a .pex, which does not always say */
    bool looping;        /* the scene is to loop, which a cap on the particles alive cannot */
} ImportOptions;

/* Zero is empty. */
typedef struct {
    Text yaml;          /* the scene, in pixels round the origin, without `size`, `camera` or `frames` */
    NamedImages images; /* what the YAML's textures stand for */
    StringList files;   /* the image files that were read */
    StringList warnings;
    bool endless;
    double seconds; /* worth showing after the warm-up: of a one-shot, until every particle must be dead */
    Arena arena;
} Import;

/* Whether the bytes are such a file: by their content or, if that is damaged, by the path's extension. */
bool import_recognizes(const char *path, const Text *bytes);

/* The same by content alone, and only for a plist that holds an effect: for picking files out of a folder. */
bool import_is_effect(const Text *bytes);

/* Free the import even if this fails. */
bool import_effect(Import *import, const char *path, const Text *bytes, const ImportOptions *options, Error *error);
void import_free(Import *import);
