/* Vertices on their way to one draw call, and what every primitive puts in them. */
#pragma once

#include "render/layer.h"
#include "render/lighting.h"

enum { MOST_VERTICES = 16384 }; /* a multiple of 4, within 16-bit indices */

/* Zero is ready for geometry_begin. */
typedef struct {
    Layer *layer;
    const Frame *frame;
    const Feed *feed;
    unsigned variant;
    VertexInputs inputs; /* fill in, then geometry_add_vertex */
    ARRAY(float) vertices;
    size_t vertex_count;
    uint16_t indices[3 * MOST_VERTICES];
    size_t index_count;
    bool points;
    size_t queued; /* points and triangles since the driver was last set going */
    unsigned batches;
} Geometry;

bool geometry_begin(Geometry *geometry, Layer *layer, const Frame *frame, unsigned variant, Error *error);

/* Draws what has been added, and empties the geometry for more of the same kind. */
void geometry_flush(Geometry *geometry);
void geometry_free(Geometry *geometry);

static inline void geometry_add_vertex(Geometry *geometry)
{
    const float *inputs = (const float *)&geometry->inputs;
    const Feed *feed = geometry->feed;
    float *restrict vertex = geometry->vertices.items + geometry->vertex_count++ * feed->stride;

    for (size_t i = 0; i < feed->stride; i++)
        vertex[i] = inputs[feed->gather[i]];
}

/* Two triangles on the last four vertices, which zigzag as in a strip. */
static inline void geometry_join_quad(Geometry *geometry)
{
    static const uint16_t back[] = {4, 3, 2, 2, 3, 1};

    for (size_t i = 0; i < COUNT_OF(back); i++)
        geometry->indices[geometry->index_count++] = (uint16_t)(geometry->vertex_count - back[i]);
}

/* Sets `color` and `paint`. `gain` dims a particle that is drawn larger than it is. */
static inline void geometry_set_color(Geometry *geometry, Vec3 color, double opacity, double gain)
{
    AttributeValues *values = &geometry->inputs.values;

    vec3_store(values->color, color);
    vec3_store(values->paint,
               vec3_scale(color, geometry->layer->emitter->blend.premultiply_color ? opacity * gain : gain));
    values->color[3] = (float)opacity;
    values->paint[3] = (float)(opacity * gain);
}

/* Returns a lit particle's colour, and sets `slope`. `toward` is the way to the light in the sprite's own x and y. */
Vec3 geometry_shade(Geometry *geometry, const Particle *particle, Vec3 color, Shade shade, Vec3 toward);

/* Sets `cell`, `next_cell` and `cell_mix`. The levels are from levels_pick. */
void geometry_set_cells(Geometry *geometry, const Particle *particle, float level_across, float level_down);
