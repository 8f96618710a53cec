/* A batch is the vertices of one draw call, laid out as its shader wants them. The primitives fill batches, and a
 * BatchSink draws them. */
#pragma once

#include "draw/light/lighting.h"
#include "draw/placement.h"

enum { MOST_VERTICES = 16384 }; /* a multiple of 4, within 16-bit indices */
enum { MOST_ATTRIBUTES = 32, MOST_FLOATS = 4 * MOST_ATTRIBUTES };

#define SOURCE_BIT(name) (UINT64_C(1) << ATTRIBUTE_##name)

/* All that a vertex can hold. VertexLayout.gather indexes it as an array of floats. */
typedef struct {
    AttributeValues values;
    float constants[MOST_FLOATS];
} VertexInputs;

/* Zero is a vertex that holds nothing. */
typedef struct {
    size_t stride;                /* floats in a vertex */
    uint16_t gather[MOST_FLOATS]; /* for each of them, where in VertexInputs it comes from */
    float constants[MOST_FLOATS]; /* what VertexInputs.constants must hold */
    struct {
        const Formula *formula;
        uint16_t place; /* of its first number in a vertex */
    } formulas[MOST_FLOATS];
    size_t formula_count;
    uint64_t sources; /* the SOURCE_BIT of each source that it reads; the others need not be worked out */
} VertexLayout;

/* Adds a term's numbers to the end of each vertex. There must be room. */
void layout_add_term(VertexLayout *layout, Term term);

/* Zero is ready for vertex_batch_begin. */
typedef struct {
    const DrawStyle *style;
    const Frame *frame;
    const VertexLayout *layout;
    bool points;            /* each vertex is a GL point; otherwise `indices` makes triangles */
    VertexInputs inputs;    /* fill in, then vertex_batch_add_vertex */
    UniformValues uniforms; /* for the draw call, and for formulas; set them before adding a vertex */
    ARRAY(float) vertices;
    size_t vertex_count;
    uint16_t indices[3 * MOST_VERTICES];
    size_t index_count;
} VertexBatch;

void vertex_batch_begin(VertexBatch *batch, const DrawStyle *style, const Frame *frame, const VertexLayout *layout,
                        bool points);
void vertex_batch_free(VertexBatch *batch);

struct BatchSink {
    /* Draws at most MOST_VERTICES / 4 sprites, in their order. billboards_add makes their vertices. */
    bool (*draw_sprites)(BatchSink *sink, const DrawStyle *style, const Placement *placements, size_t count,
                         Error *error);

    /* Returns an empty batch for triangles, or NULL on failure. `flush` draws what it holds, and empties it again. */
    VertexBatch *(*begin_triangles)(BatchSink *sink, const DrawStyle *style, Error *error);
    void (*flush)(BatchSink *sink);
};

static inline bool vertex_batch_reads(const VertexBatch *batch, uint64_t sources)
{
    return (batch->layout->sources & sources) != 0;
}

/* Sets the formulas' numbers in the vertex. */
void vertex_batch_work_out(const VertexBatch *batch, float *vertex);

static inline void vertex_batch_add_vertex(VertexBatch *batch)
{
    const float *inputs = (const float *)&batch->inputs;
    const VertexLayout *layout = batch->layout;
    float *restrict vertex = batch->vertices.items + batch->vertex_count++ * layout->stride;

    for (size_t i = 0; i < layout->stride; i++)
        vertex[i] = inputs[layout->gather[i]];
    if (layout->formula_count > 0)
        vertex_batch_work_out(batch, vertex);
}

/* Two triangles on the last four vertices, which zigzag as in a strip. */
static inline void vertex_batch_join_quad(VertexBatch *batch)
{
    static const uint16_t back[] = {4, 3, 2, 2, 3, 1};

    for (size_t i = 0; i < COUNT_OF(back); i++)
        batch->indices[batch->index_count++] = (uint16_t)(batch->vertex_count - back[i]);
}
