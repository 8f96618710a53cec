/* What the command line tells a preview. The server and each of its workers have the same. */
#pragma once

#include "bake/fit.h"

typedef struct {
    const char *path;    /* of the scene */
    const char *variant; /* shown until the page picks another; or NULL */
    StringList options;  /* the words of the other options that `render` takes too */

    /* Those of them that decide how a scene is drawn. */
    const char *shaders; /* a folder, or NULL */
    DeviceChoice device;
    int threads;
    bool flip_green;

    /* A scene is opened from the `arguments` of the command that would bake it, so that the two cannot differ.
     * `fit` does nothing unless they ask for it; its job needs only the members from `device` on. */
    Scene *(*open)(const StringList *arguments, StringList *warnings, Error *error);
    bool (*fit)(const StringList *arguments, Scene *scene, FitJob job, StringList *warnings, Error *error);

    StringList own_command; /* the words that started this process, with which it starts its workers */
    int port;               /* 0 for any */
    size_t cache_bytes;
    double stall_seconds;

    /* Hears the error or the warnings of the scene in view, a line each, whenever they change. */
    void (*report)(const char *messages);
} PreviewSettings;
