/* The shortcut for many or large sprites that face the camera. shortcuts/cutout.frag finds its place in the sprite from
 * its place in the window. So a sprite may be drawn with any point or quad that holds all that shows of it: a cutout.
 */
#pragma once

#include "render/fast/edge_errors.h"
#include "render/fast/tiling.h"
#include "render/passes/layer.h"

#define TRIANGLE_COST 100.0F /* of setting one up, in pixels shaded */

typedef struct {
    const Placement *placement;
    SpritePart part; /* of its quad that shows */
    float middle[2]; /* of the point that holds that, on the same scale */
    float side;      /* of that point, in pixels */
    bool has_two_cells;
    bool keeps_shape; /* it must be the very point or quad that its twin is; see piles.h */
} Cutout;

/* Zero is ready for use. */
typedef struct {
    ARRAY(Cutout) cutouts, spare;
    size_t next;      /* the first cutout that no run has taken */
    size_t first_cut; /* no run goes across it */
    bool twin_is_point, may_square;
    Piles piles;
    Tiling tiling;
} Cutouts;

/* Whether the scene has groups that would repay a desktop context, and no shader that a user wrote for ES. */
bool cutouts_prefer_desktop_gl(const RenderContext *context);

/* Makes cutouts of a batch of sprites, which must outlive them. False if they are to be drawn by `twin`, their ordinary
 * variant. */
bool cutouts_begin(Cutouts *cutouts, const Layer *layer, const RenderContext *context, const Frame *frame,
                   unsigned twin, const Placement *placements, size_t count);

void cutouts_free(Cutouts *cutouts);
