/* The attribute sources that every primitive works out in the same way. Each function sets them in the batch's inputs,
 * for the vertices that follow. */
#pragma once

#include "draw/vertex_batch.h"

/* Sets `color` and `paint`. `gain` dims a particle that is drawn larger than it is. */
static inline void sources_set_color(VertexBatch *batch, Vec3 color, double opacity, double gain)
{
    AttributeValues *values = &batch->inputs.values;

    vec3_store(values->color, color);
    vec3_store(values->paint, vec3_scale(color, batch->style->blend.premultiply_color ? opacity * gain : gain));
    values->color[3] = (float)opacity;
    values->paint[3] = (float)(opacity * gain);
}

/* Sets `corner`, and from it `surface` and `uv`. Set `pixel_extent` and the cell first. */
static inline void sources_set_corner(VertexBatch *batch, float x, float y)
{
    AttributeValues *values = &batch->inputs.values;

    values->corner[0] = values->surface[0] = x;
    values->corner[1] = values->surface[1] = y;
    values->surface[2] = values->pixel_extent[0];
    values->surface[3] = values->pixel_extent[1];
    values->uv[0] = values->cell[0] + (0.5F + x) * values->cell[2];
    values->uv[1] = values->cell[1] + (0.5F - y) * values->cell[3];
}

/* Returns a lit particle's colour, and sets `slope`. `toward` is the way to the light in the sprite's own x and y. */
Vec3 sources_shade(VertexBatch *batch, const Particle *particle, Vec3 color, Shade shade, Vec3 toward);

/* Sets `cell`, `next_cell` and `cell_mix`. The levels are from levels_pick. */
void sources_set_cells(VertexBatch *batch, const Particle *particle, float level_across, float level_down);

#define CELL_SOURCES (SOURCE_BIT(cell) | SOURCE_BIT(next_cell) | SOURCE_BIT(cell_mix) | SOURCE_BIT(uv))

/* Sets `pixel_position`, `normal` and `tangent`, from `corner_position`, `across` and `upward`. */
void sources_set_view_of_corner(VertexBatch *batch);

#define VIEW_SOURCES (SOURCE_BIT(pixel_position) | SOURCE_BIT(normal) | SOURCE_BIT(tangent))
#define CORNER_SOURCES (SOURCE_BIT(corner_position) | VIEW_SOURCES)
#define AXIS_SOURCES (SOURCE_BIT(across) | SOURCE_BIT(upward) | CORNER_SOURCES)

/* Sets the sources that come straight from the simulation, apart from `position`; and those of the materials. */
void sources_set_state(VertexBatch *batch, const Particle *particle);

#define MATERIAL_SOURCES (SOURCE_BIT(scroll) | SOURCE_BIT(figure) | SOURCE_BIT(dissolve) | SOURCE_BIT(distort))
#define STATE_SOURCES                                                                                                  \
    (SOURCE_BIT(velocity) | SOURCE_BIT(spawn_position) | SOURCE_BIT(spawn_velocity) | SOURCE_BIT(age) |                \
     SOURCE_BIT(life) | SOURCE_BIT(life_fraction) | SOURCE_BIT(size) | SOURCE_BIT(height) | SOURCE_BIT(rotation) |     \
     SOURCE_BIT(id) | SOURCE_BIT(random) | SOURCE_BIT(drag) | MATERIAL_SOURCES)
