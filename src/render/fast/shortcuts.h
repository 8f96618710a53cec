/* Quicker ways to the same picture. Each has a twin, the ordinary way, from which it differs by a level at most.
 *
 * A shortcut stands in for shader files, so it is taken only while those are unedited, and its own lines are in files
 * that its twin does not use. An edit to either side is therefore drawn, whether a user or an audit made it. */
#pragma once

#include <stdbool.h>

enum {
    SHORTCUT_FLAT = 1 << 0,    /* uniforms reach the fragment stage as flat varyings; see glsl/flat.h */
    SHORTCUT_GREY = 1 << 1,    /* a grey sprite is stored in two channels */
    SHORTCUT_FILL = 1 << 2,    /* a float target is cleared by writing to its texture */
    SHORTCUT_ROUND = 1 << 3,   /* floats are rounded to bytes as they are read, and not by resolve.frag */
    SHORTCUT_FUSED = 1 << 4,   /* with hdr, the last passes are one */
    SHORTCUT_PLAIN = 1 << 5,   /* a sprite of one white texel is not read */
    SHORTCUT_STILL = 1 << 6,   /* solids that cannot change are drawn once; see still.h */
    SHORTCUT_CUTOUTS = 1 << 7, /* sprites have a leaner program; see cutouts.h. The rest are for cutouts */
    SHORTCUT_POINTS = 1 << 8,  /* one point stands for two triangles */
    SHORTCUT_SQUARES = 1 << 9, /* it is a square of whole pixels, which only desktop GL draws */
    SHORTCUT_CROPS = 1 << 10,  /* the clear part of a sprite is left out */
    SHORTCUT_RUNS = 1 << 11,   /* sprites that read one cell are drawn apart from those that mix two */
    SHORTCUT_WHITE = 1 << 12,  /* a white sprite takes one read, not four */
    SHORTCUT_TINY = 1 << 13,   /* a tiny one is held in the shader */
    SHORTCUT_TILES = 1 << 14,  /* small points reach the driver tile by tile; see tiling.h */
    SHORTCUT_END = 1 << 15,
};

/* For tests. */
typedef struct Shortcuts {
    unsigned forbidden; /* the twins of these are used */
    unsigned taken;
} Shortcuts;

static inline bool shortcut_is_allowed(const Shortcuts *shortcuts, unsigned shortcut)
{
    return (shortcuts->forbidden & shortcut) == 0;
}

/* Whether the shortcut may be taken. If so, it is noted as taken. */
static inline bool shortcut_take(Shortcuts *shortcuts, unsigned shortcut)
{
    shortcuts->taken |= shortcut & ~shortcuts->forbidden;
    return shortcut_is_allowed(shortcuts, shortcut);
}
