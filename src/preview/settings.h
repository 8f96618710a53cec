/* What a preview is asked for. The server and each of its workers have the same. */
#pragma once

#include "bake/request.h"

typedef struct {
    const char *path; /* of the scene */

    /* How to load and draw it. Its `given` options are those of the commands that the page offers; its variant is shown
     * until the page picks another. */
    const BakeRequest *request;

    char *const *words; /* the arguments that started this process, with which it starts its workers */
    int word_count;
    int port; /* 0 for any */
    size_t cache_bytes;
    double stall_seconds;

    /* Hears the error or the warnings of the scene in view, a line each, whenever they change. */
    void (*report)(const char *messages);
} PreviewSettings;
