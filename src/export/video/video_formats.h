/* The video formats, and the command that has ffmpeg write each. */
#pragma once

#include "scene/model/scene.h"

typedef struct {
    const char *ffmpeg; /* a name on PATH, or a path */
    int quality;        /* 0 to 100 */
    bool wants_exact;   /* it is pixel art, and the user has named no quality */

    /* The user's, for the output. They come after ours, and so win, but filters are joined. */
    const StringList *arguments;

    bool asks_for_transparency; /* the scene names a background that is not opaque */
    AlphaMode alpha;            /* for the formats that keep all of it */
    uint64_t inputs;            /* for the file's stamp */
} VideoOptions;

typedef enum {
    VIDEO_ALPHA_NONE,
    VIDEO_ALPHA_ON_REQUEST, /* one bit, which cuts a glow to a blob, so it is flat unless transparency is asked for */
    VIDEO_ALPHA_FULL,
} VideoAlpha;

/* How well a format can keep each pixel's colour. */
typedef enum {
    VIDEO_LOSSY,
    VIDEO_PALETTE,          /* exactly, if a frame has few enough */
    VIDEO_LOSSLESS_AT_BEST, /* at the best quality */
    VIDEO_LOSSLESS,
} VideoFidelity;

enum { BEST_VIDEO_QUALITY = 100 };

/* What an encoder's settings depend on. */
typedef struct {
    int quality;
    double fps;
    bool keeps_alpha;
} EncoderSettings;

typedef struct {
    const char *extension, *name;
    char *(*filters)(EncoderSettings settings);   /* the last of the chain; NULL for none */
    char *(*arguments)(EncoderSettings settings); /* separated by spaces */
    VideoAlpha alpha;
    VideoFidelity fidelity;
    bool even_sides;
    int fastest; /* frames a second; 0 for no limit */
} VideoFormat;

/* By the path's extension; NULL if no format has it. */
const VideoFormat *video_format_of(const char *path);

bool video_keeps_alpha(const VideoFormat *format, const VideoOptions *options);

/* Whether the encoder mixes the colours of neighbouring pixels. */
bool video_is_lossy(const VideoFormat *format, const VideoOptions *options);

/* Refuses the user's arguments if they bring filters that cannot be joined to ours. */
bool video_check_arguments(const StringList *arguments, Error *error);

/* The words that run ffmpeg on raw RGBA frames from its standard input, and then NULL. */
StringList video_command(const VideoFormat *format, const VideoOptions *options, Extent size, Ratio fps,
                         const char *output);
