/* Cutouts as draw calls: where a batch is cut, which program each run takes, and whether as points or quads. */
#pragma once

#include "render/fast/cutouts.h"

/* Cutouts that one draw call takes. */
typedef struct {
    const Cutout *cutouts;
    size_t count;
    unsigned variant;
    bool points;
    bool squares;           /* the points are of whole pixels; see gl_use_point_sprites */
    const uint16_t *places; /* of the points in the order of drawing; NULL if they are drawn as they stand */
} CutoutRun;

/* Takes the next run of them. False once there are no more. */
bool cutouts_next_run(Cutouts *cutouts, const Layer *layer, const RenderContext *context, const Frame *frame,
                      CutoutRun *run);

/* Adds the run's vertices to an empty batch. */
void cutouts_add(const CutoutRun *run, VertexBatch *batch);
