/* What a scene may ask for. Each is far above real use; docs/limits.md lists them. */
#pragma once

#include "document/node.h" /* the limits of any document */

enum {
    LIMIT_CANVAS_SIDE = 8192,
    LIMIT_TEXTURE_SIDE = 4096,
    LIMIT_EMITTERS = 2000,
    LIMIT_BUFFERS = 256,           /* of the scene, or of one emitter */
    LIMIT_BUFFER_MEGABYTES = 2000, /* in all, of a million bytes each */
    LIMIT_PASSES = 256,            /* in one list */
    LIMIT_PASS_RUNS = 100000,      /* in one frame, with `repeat` */
    LIMIT_INSTANCES = 100000,
    LIMIT_OUTPUTS = 8, /* of colour, from one shader */
    LIMIT_FRAMES = 100000,
    LIMIT_STEPS = 10000000,
    LIMIT_SECONDS = 86400,
    LIMIT_PARTICLES = 20000000, /* alive or waiting to be born, in the whole scene */
    LIMIT_TRAIL_POINTS = 100000000,
    LIMIT_GAS_SIDE = 1024,
    LIMIT_GAS_CELLS = 256 * 256 * 256,
};
