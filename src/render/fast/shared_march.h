/* The shortcut Shared. The gas's colour and its maps follow the same rays, and differ only in what they gather. So the
 * colour's row runs shortcuts/gas_maps.frag, which draws into the maps' buffers too, and their own rows do nothing. */
#pragma once

#include "render/context.h"

/* It belongs to the colour's renderer. Zero shares nothing. */
typedef struct {
    const PlanPass *color_row; /* NULL unless it can be shared */
    GLuint framebuffer;        /* that row's */
    MapSet maps;               /* that have joined */
    PlanPass row;              /* in its place, once there is a program */
    BoundProgram program;
    Text defines;
} SharedMarch;

/* Call it for each row that marches, of the colour's renderer and then of each map's, before any is run. */
void shared_march_offer(SharedMarch *shared, const RenderContext *context, const PlanPass *row,
                        const BoundProgram *bound);

/* Whether the colour's row has done the work of this one. */
bool shared_march_covers(const SharedMarch *shared, const RenderContext *context, const PlanPass *row);

/* If this is the colour's row and any map has joined it, replaces the row and its program. */
bool shared_march_take(SharedMarch *shared, RenderContext *context, const PlanPass **row, const BoundProgram **bound,
                       Error *error);

void shared_march_free(SharedMarch *shared);
