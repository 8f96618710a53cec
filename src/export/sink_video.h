/* Frames streamed to ffmpeg. */
#pragma once

#include "export/sink.h"
#include "scene/scene.h"

typedef struct {
    const char *ffmpeg;          /* a name on PATH, or a path */
    int quality;                 /* 0 to 100 */
    const StringList *arguments; /* the user's, for the output; they come after ours, and so win */
} VideoOptions;

/* Refuses a path whose extension is no known format. */
bool video_check_path(const char *path, Error *error);

/* Whether the format has no alpha. Its frames must then be premultiplied, which is the picture over black. */
bool video_is_flat(const char *path);

/* Starts ffmpeg on a temporary file, which takes the path only when the sink is finished. */
Sink *video_sink_create(const char *path, const Scene *scene, const VideoOptions *options, StringList *warnings,
                        Error *error);
