#include "draw/vertex_batch.h"

#include <string.h>

_Static_assert(ATTRIBUTE_SOURCE_COUNT <= 64, "each source needs a bit of VertexLayout.sources");

void layout_add_term(VertexLayout *layout, Term term)
{
    for (const Source *source = ATTRIBUTE_SOURCE_TABLE; source->name != NULL; source++)
        if (term_reads(&term, source))
            layout->sources |= UINT64_C(1) << (source - ATTRIBUTE_SOURCE_TABLE);
    if (term.formula != NULL) {
        layout->formulas[layout->formula_count].formula = term.formula;
        layout->formulas[layout->formula_count++].place = (uint16_t)layout->stride;
    }
    for (size_t i = 0; i < term_numbers(&term); i++, layout->stride++) {
        size_t constant = offsetof(VertexInputs, constants) / sizeof(float) + layout->stride;

        layout->constants[layout->stride] = (float)term.number;
        layout->gather[layout->stride] = (uint16_t)(term.source != NULL ? term.source->first + i : constant);
    }
}

void vertex_batch_work_out(const VertexBatch *batch, float *vertex)
{
    const VertexLayout *layout = batch->layout;

    for (size_t k = 0; k < layout->formula_count; k++)
        for (size_t i = 0; i < layout->formulas[k].formula->numbers; i++)
            vertex[layout->formulas[k].place + i] =
                formula_value(layout->formulas[k].formula, i, &batch->inputs.values, &batch->uniforms);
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
