/* A shortcut is a quicker way to the same picture. It differs by a level at most from the reference path, which is what
 * draws when the shortcut is not taken. ci/bench-shortcuts measures what each one gains.
 *
 * A shortcut stands in for shader files, so it is taken only while those are unedited, and its own lines are in files
 * that the reference path does not use. An edit to either side is therefore drawn, be it a user's or an audit's. */
#pragma once

#include <stdbool.h>

enum {
    SHORTCUT_FLAT = 1 << 0,       /* uniforms reach the fragment stage as flat varyings; see glsl/flat.h */
    SHORTCUT_GREY = 1 << 1,       /* a grey sprite is stored in two channels */
    SHORTCUT_UNTEXTURED = 1 << 2, /* a sprite of one white texel is not read */

    /* See row_shortcuts.h. */
    SHORTCUT_FILL = 1 << 3,  /* a float target is cleared by writing to its texture */
    SHORTCUT_ROUND = 1 << 4, /* floats are rounded to bytes as they are read, and not by resolve.frag */
    SHORTCUT_FUSED = 1 << 5, /* with hdr, the last passes are one */
    SHORTCUT_STILL = 1 << 6, /* solids that cannot change are drawn once */

    /* See cutouts.h. The others need the first, and Squares and Tiles apply only to points. */
    SHORTCUT_CUTOUTS = 1 << 7, /* sprites have a leaner program */
    SHORTCUT_POINTS = 1 << 8,  /* one point stands for two triangles */
    SHORTCUT_SQUARES = 1 << 9, /* it is a square of whole pixels, which only desktop GL draws */
    SHORTCUT_CROPS = 1 << 10,  /* the clear part of a sprite is left out */
    SHORTCUT_RUNS = 1 << 11,   /* sprites that read one cell are drawn apart from those that mix two */
    SHORTCUT_WHITE = 1 << 12,  /* a white sprite takes one read, not four */
    SHORTCUT_TINY = 1 << 13,   /* a tiny one is held in the shader */
    SHORTCUT_TILES = 1 << 14,  /* small points reach the driver tile by tile */

    SHORTCUT_LEAPS = 1 << 15,  /* a ray leaps to the very edge of the gas; see passes/gas_pass.c */
    SHORTCUT_BRIEF = 1 << 16,  /* the passes of a short run are compiled sooner; see passes/image_pass.c */
    SHORTCUT_SHARED = 1 << 17, /* the gas and its maps take one march; see shared_march.h */
    SHORTCUT_END = 1 << 18,
};

/* For tests and benchmarks. */
typedef struct Shortcuts {
    unsigned forbidden; /* the reference path is used for these */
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
