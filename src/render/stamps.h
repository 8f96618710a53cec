/* The shortcut for many or large sprites that face the camera. shortcuts/stamp.frag finds its place in the sprite from
 * its place in the window. So a sprite may be drawn with any point or quad that holds all that shows of it: a stamp. */
#pragma once

#include "render/layer.h"
#include "render/piles.h"
#include "render/tiling.h"

typedef struct {
    const Placement *placement;
    SpritePart part; /* of its quad that shows */
    float middle[2]; /* of the point that holds that, on the same scale */
    float side;      /* of that point, in pixels */
    bool has_two_cells;
    bool keeps_shape; /* it must be the very point or quad that its twin is; see piles.h */
} Stamp;

/* Stamps that one draw call takes. */
typedef struct {
    const Stamp *stamps;
    size_t count;
    unsigned variant;
    bool points;
    bool squares;           /* the points are of whole pixels; see gl_use_point_sprites */
    const uint16_t *places; /* of the points in the order of drawing; NULL if they are drawn as they stand */
} StampRun;

/* Zero is ready for use. */
typedef struct {
    ARRAY(Stamp) stamps, spare;
    size_t next;      /* the first stamp that no run has taken */
    size_t first_cut; /* no run goes across it */
    bool twin_is_point, may_square;
    Piles piles;
    Tiling tiling;
} Stamps;

/* Whether the scene has crowds that would repay a desktop context, and no shader that a user wrote for ES. */
bool stamps_prefer_desktop_gl(const RenderContext *context);

/* Makes stamps of a batch of sprites, which must outlive them. False if they are to be drawn by `twin`, their ordinary
 * variant. */
bool stamps_begin(Stamps *stamps, const Layer *layer, const RenderContext *context, const Frame *frame, unsigned twin,
                  const Placement *placements, size_t count);

/* Takes the next run of them. False once there are no more. */
bool stamps_next_run(Stamps *stamps, const Layer *layer, const RenderContext *context, const Frame *frame,
                     StampRun *run);

/* Adds the run's vertices to an empty batch. */
void stamps_add(const StampRun *run, VertexBatch *batch);

void stamps_free(Stamps *stamps);
