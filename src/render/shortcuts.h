/* Quicker ways to the same picture. Each has a twin, the ordinary way, from which it differs by a level at most.
 *
 * A shortcut stands in for shader files, so it is taken only while those are unedited, and its own lines are in files
 * that its twin does not use. An edit to either side is therefore drawn, whether a user or an audit made it. */
#pragma once

#include "render/layer.h"
#include "render/piles.h"

enum {
    SHORTCUT_POINTS = 1,  /* a crowd of small quads is drawn as points */
    SHORTCUT_UPRIGHT = 2, /* none of those points is turned */
    SHORTCUT_SPECKS = 4,  /* they are so small that their sprite is one colour, and is not read */
    SHORTCUT_TILES = 8,   /* they reach the driver tile by tile; see tiling.h */
    SHORTCUT_GREY = 16,   /* a grey sprite is stored in two channels */
};

/* For tests. */
typedef struct Shortcuts {
    unsigned forbidden; /* the twins of these are used */
    unsigned taken;
} Shortcuts;

/* Whether the shortcut may be taken. If so, it is noted as taken. */
static inline bool shortcut_take(Shortcuts *shortcuts, unsigned shortcut)
{
    shortcuts->taken |= shortcut & ~shortcuts->forbidden;
    return (shortcuts->forbidden & shortcut) == 0;
}

/* The variant to draw a batch of sprites with. `twin` is the ordinary one for it, and is the result if there is no
 * quicker one. */
unsigned shortcuts_choose(Shortcuts *shortcuts, Piles *piles, const Layer *layer, const RenderContext *context,
                          unsigned twin, const Placement *placements, size_t count);
