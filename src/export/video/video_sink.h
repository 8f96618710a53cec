/* Frames streamed to ffmpeg. */
#pragma once

#include "export/sink.h"
#include "export/video/video_formats.h"

/* Whether it has a `palette` or a `pixelate` pass, or a sprite with `filter: nearest`. */
bool scene_is_pixel_art(const Scene *scene);

/* Refuses a path whose extension is no known format, and arguments that cannot be joined to ours. The other functions
 * take only what has passed this. */
bool video_check(const char *path, const StringList *arguments, Error *error);

/* How the frames must store alpha. For a format without it that is premultiplied, which is the picture over black. */
AlphaMode video_alpha_mode(const char *path, const VideoOptions *options);

/* Starts ffmpeg on a temporary file, which takes the path only when the sink is finished. `warnings` is
 * appended to until then. */
Sink *video_sink_create(const char *path, const Scene *scene, const VideoOptions *options, StringList *warnings,
                        Error *error);
