#include "render/bound_program.h"

#include "document/formula.h"

void feed_free(Feed *feed)
{
    FOR_EACH (UniformFeed, uniform, &feed->uniforms)
        free(uniform->terms.items);
    FOR_EACH (UniformBlock, block, &feed->blocks) {
        glDeleteBuffers(1, &block->buffer);
        free(block->bytes);
    }
    free(feed->uniforms.items);
    free(feed->blocks.items);
    *feed = (Feed){0};
}

/* A mat3 that is given a 4 x 4 matrix takes its upper left, as in GLSL. */
static void gather(const UniformFeed *uniform, const UniformValues *values, float *numbers)
{
    size_t count = 0;

    FOR_EACH (const Term, term, &uniform->terms) {
        bool is_cut = uniform->type->type == GL_FLOAT_MAT3 && term_numbers(term) == 16;

        for (size_t i = 0; i < term_numbers(term); i++)
            if (!is_cut || (i % 4 < 3 && i < 12))
                numbers[count++] = term->formula != NULL  ? formula_value(term->formula, i, NULL, values)
                                   : term->source != NULL ? ((const float *)values)[term->source->first + i]
                                                          : (float)term->number;
    }
}

static void store_in_block(const UniformFeed *uniform, const float *numbers, char *bytes)
{
    const InputType *type = uniform->type;
    size_t column_step = uniform->is_row_major ? sizeof(float) : (size_t)uniform->matrix_stride;
    size_t row_step = uniform->is_row_major ? (size_t)uniform->matrix_stride : sizeof(float);

    for (size_t element = 0; element < (size_t)uniform->length; element++)
        for (size_t column = 0; column < type->columns; column++)
            for (size_t row = 0; row < type->rows; row++)
                input_type_store(type, *numbers++,
                                 bytes + uniform->offset + element * (size_t)uniform->element_stride +
                                     column * column_step + row * row_step);
}

void feed_use(const Feed *feed, const UniformValues *uniforms)
{
    float numbers[MOST_UNIFORM_FLOATS] = {0};

    glUseProgram(feed->program);
    FOR_EACH (const UniformFeed, uniform, &feed->uniforms) {
        gather(uniform, uniforms, numbers);
        if (uniform->block < 0)
            input_type_set(uniform->type, uniform->location, uniform->length, numbers);
        else
            store_in_block(uniform, numbers, feed->blocks.items[uniform->block].bytes);
    }
    FOR_EACH (const UniformBlock, block, &feed->blocks) {
        glBindBufferBase(GL_UNIFORM_BUFFER, (GLuint)(block - feed->blocks.items), block->buffer);
        glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)block->size, block->bytes, GL_STREAM_DRAW);
    }
}

void feed_take(const Feed *feed, VertexBatch *batch)
{
    size_t stride = feed->layout.stride;
    float *first = batch->vertices.items;

    for (const AttributeFeed *attribute = feed->attributes; attribute < feed->attributes + feed->attribute_count;
         attribute++) {
        GLsizei bytes = (GLsizei)(stride * sizeof(float));

        glEnableVertexAttribArray(attribute->location);
        if (attribute->type->base == BASE_FLOAT) {
            glVertexAttribPointer(attribute->location, attribute->floats, GL_FLOAT, GL_FALSE, bytes, first);
        } else {
            for (float *vertex = first; vertex < batch->vertices.items + batch->vertex_count * stride; vertex += stride)
                for (GLint i = 0; i < attribute->floats; i++)
                    input_type_store(attribute->type, vertex[i], &vertex[i]);
            glVertexAttribIPointer(attribute->location, attribute->floats,
                                   attribute->type->base == BASE_UINT ? GL_UNSIGNED_INT : GL_INT, bytes, first);
        }
        first += attribute->floats;
    }
}

void feed_draw(const VertexBatch *batch)
{
    if (batch->points)
        glDrawArrays(GL_POINTS, 0, (GLsizei)batch->vertex_count);
    else
        glDrawElements(GL_TRIANGLES, (GLsizei)batch->index_count, GL_UNSIGNED_SHORT, batch->indices);
}

void feed_release(const Feed *feed)
{
    for (size_t i = 0; i < feed->attribute_count; i++)
        glDisableVertexAttribArray(feed->attributes[i].location);
}
