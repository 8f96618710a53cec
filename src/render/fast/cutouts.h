/* The shortcut for many or large sprites that face the camera. shortcuts/cutout.frag finds its place in the sprite from
 * its place in the window. So a sprite may be drawn with any point or quad that holds all that shows of it: a cutout.
 * A batch of sprites is made into cutouts, which are then taken in runs, one for each draw call. */
#pragma once

#include "render/passes/layer.h"

typedef struct Cutout Cutout;

/* One batch of cutouts at a time, and the tally of their errors in one moment. */
typedef struct Cutouts Cutouts;

/* Cutouts that one draw call takes. */
typedef struct {
    const Cutout *cutouts;
    size_t count;
    unsigned variant;
    bool points;
    bool squares;           /* the points are of whole pixels; see gl_use_point_sprites */
    const uint16_t *places; /* of the points in the order of drawing; NULL if they are drawn as they stand */
} CutoutRun;

/* Whether the scene has enough particles to repay a desktop context, and no shader that a user wrote for ES. */
bool cutouts_prefer_desktop_gl(const RenderContext *context);

Cutouts *cutouts_create(void);
void cutouts_destroy(Cutouts *cutouts);

/* Call it before the first emitter of a moment. */
void cutouts_reset(Cutouts *cutouts);

/* Makes cutouts of a batch of sprites, which must outlive them. `reference` is the variant that the reference path
 * would draw them with. False if it must do so. */
bool cutouts_begin(Cutouts *cutouts, const Layer *layer, const RenderContext *context, const Frame *frame,
                   unsigned reference, const Placement *placements, size_t count);

/* Takes the next run of them. False once there are no more. */
bool cutouts_next_run(Cutouts *cutouts, const Layer *layer, const RenderContext *context, const Frame *frame,
                      CutoutRun *run);

/* Adds the run's vertices to an empty batch. */
void cutouts_add(const CutoutRun *run, VertexBatch *batch);
