#include "draw/batch.h"

#include <string.h>

_Static_assert(ATTRIBUTE_SOURCE_COUNT <= 64, "each source needs a bit of VertexLayout.sources");

void layout_add_term(VertexLayout *layout, Term term)
{
    if (term.source == NULL) {
        layout->constants[layout->stride] = (float)term.number;
        layout->gather[layout->stride] = (uint16_t)(offsetof(VertexInputs, constants) / sizeof(float) + layout->stride);
        layout->stride++;
        return;
    }
    layout->sources |= UINT64_C(1) << (term.source - ATTRIBUTE_SOURCE_TABLE);
    for (size_t i = 0; i < term.source->numbers; i++)
        layout->gather[layout->stride++] = (uint16_t)(term.source->first + i);
}

void vertex_batch_begin(VertexBatch *batch, const DrawStyle *style, const Frame *frame, const VertexLayout *layout,
                        bool points)
{
    batch->style = style;
    batch->frame = frame;
    batch->layout = layout;
    batch->points = points;
    batch->vertex_count = batch->index_count = 0;
    batch->inputs = (VertexInputs){0};
    memcpy(batch->inputs.constants, layout->constants, sizeof batch->inputs.constants);
    ARRAY_RESERVE(&batch->vertices, MOST_VERTICES * layout->stride + 1);
}

void vertex_batch_free(VertexBatch *batch)
{
    free(batch->vertices.items);
}
