#include "render/bound_program.h"

#include <string.h>

/* These are not in the headers of ES 3.0. */
enum { SAMPLER_1D = 0x8B5D, SAMPLER_RECTANGLE = 0x8B63, SAMPLER_BUFFER = 0x8DC2, DOUBLE = 0x140A };

static const InputType TYPES[] = {
    {GL_FLOAT, "float", BASE_FLOAT, 1, 1},
    {GL_FLOAT_VEC2, "vec2", BASE_FLOAT, 2, 1},
    {GL_FLOAT_VEC3, "vec3", BASE_FLOAT, 3, 1},
    {GL_FLOAT_VEC4, "vec4", BASE_FLOAT, 4, 1},
    {GL_FLOAT_MAT2, "mat2", BASE_FLOAT, 2, 2},
    {GL_FLOAT_MAT3, "mat3", BASE_FLOAT, 3, 3},
    {GL_FLOAT_MAT4, "mat4", BASE_FLOAT, 4, 4},
    {GL_FLOAT_MAT2x3, "mat2x3", BASE_FLOAT, 3, 2},
    {GL_FLOAT_MAT2x4, "mat2x4", BASE_FLOAT, 4, 2},
    {GL_FLOAT_MAT3x2, "mat3x2", BASE_FLOAT, 2, 3},
    {GL_FLOAT_MAT3x4, "mat3x4", BASE_FLOAT, 4, 3},
    {GL_FLOAT_MAT4x2, "mat4x2", BASE_FLOAT, 2, 4},
    {GL_FLOAT_MAT4x3, "mat4x3", BASE_FLOAT, 3, 4},
    {GL_INT, "int", BASE_INT, 1, 1},
    {GL_INT_VEC2, "ivec2", BASE_INT, 2, 1},
    {GL_INT_VEC3, "ivec3", BASE_INT, 3, 1},
    {GL_INT_VEC4, "ivec4", BASE_INT, 4, 1},
    {GL_UNSIGNED_INT, "uint", BASE_UINT, 1, 1},
    {GL_UNSIGNED_INT_VEC2, "uvec2", BASE_UINT, 2, 1},
    {GL_UNSIGNED_INT_VEC3, "uvec3", BASE_UINT, 3, 1},
    {GL_UNSIGNED_INT_VEC4, "uvec4", BASE_UINT, 4, 1},
    {GL_BOOL, "bool", BASE_BOOL, 1, 1},
    {GL_BOOL_VEC2, "bvec2", BASE_BOOL, 2, 1},
    {GL_BOOL_VEC3, "bvec3", BASE_BOOL, 3, 1},
    {GL_BOOL_VEC4, "bvec4", BASE_BOOL, 4, 1},
    {GL_SAMPLER_2D, "sampler2D", BASE_SAMPLER, 1, 1},
    {GL_SAMPLER_CUBE, "samplerCube", BASE_SAMPLER, 1, 1},
    {GL_SAMPLER_3D, "sampler3D", BASE_SAMPLER, 1, 1},
    {GL_SAMPLER_2D_ARRAY, "sampler2DArray", BASE_SAMPLER, 1, 1},
    {GL_SAMPLER_2D_SHADOW, "shadow map", BASE_UNFED, 0, 0},
    {GL_INT_SAMPLER_2D, "texture of integers", BASE_UNFED, 0, 0},
    {GL_UNSIGNED_INT_SAMPLER_2D, "texture of integers", BASE_UNFED, 0, 0},
    {SAMPLER_1D, "1D texture", BASE_UNFED, 0, 0},
    {SAMPLER_RECTANGLE, "rectangle texture", BASE_UNFED, 0, 0},
    {SAMPLER_BUFFER, "buffer texture", BASE_UNFED, 0, 0},
    {DOUBLE, "double", BASE_UNFED, 0, 0},
    {0, "kind of image, sampler or double", BASE_UNFED, 0, 0},
};

const InputType *input_type_of(GLenum type)
{
    const InputType *found = TYPES;

    while (found->type != 0 && found->type != type)
        found++;
    return found;
}

TextureType input_type_texture(const InputType *type)
{
    return type->type == GL_SAMPLER_CUBE       ? TEXTURE_CUBE
           : type->type == GL_SAMPLER_3D       ? TEXTURE_3D
           : type->type == GL_SAMPLER_2D_ARRAY ? TEXTURE_ARRAY
                                               : TEXTURE_2D;
}

/* Stores a number as the type holds it: as a float, or as an integer of the same size. */
static void input_type_store(const InputType *type, float number, void *destination)
{
    double finite = isnan(number) ? 0 : number;
    GLuint bits = type->base == BASE_UINT ? (GLuint)maths_clamp(finite, 0, UINT32_MAX)
                                          : (GLuint)(GLint)maths_clamp(finite, INT32_MIN, INT32_MAX);

    memcpy(destination, type->base == BASE_FLOAT ? (const void *)&number : &bits, sizeof number);
}

/* Sets `count` elements of a uniform of the program in use. */
static void input_type_set(const InputType *type, GLint location, GLsizei count, bool by_rows, const float *numbers)
{
    void (*const set_floats[])(GLint, GLsizei, const GLfloat *) = {glUniform1fv, glUniform2fv, glUniform3fv,
                                                                   glUniform4fv};
    void (*const set_integers[])(GLint, GLsizei, const GLint *) = {glUniform1iv, glUniform2iv, glUniform3iv,
                                                                   glUniform4iv};
    void (*const set_unsigned[])(GLint, GLsizei, const GLuint *) = {glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                                                    glUniform4uiv};
    void (*const set_matrix[3][3])(GLint, GLsizei, GLboolean, const GLfloat *) = {
        {glUniformMatrix2fv, glUniformMatrix2x3fv, glUniformMatrix2x4fv},
        {glUniformMatrix3x2fv, glUniformMatrix3fv, glUniformMatrix3x4fv},
        {glUniformMatrix4x2fv, glUniformMatrix4x3fv, glUniformMatrix4fv}};

    if (type->columns > 1) {
        set_matrix[type->columns - 2][type->rows - 2](location, count, by_rows, numbers);
        return;
    }
    if (type->base == BASE_FLOAT) {
        set_floats[type->rows - 1](location, count, numbers);
        return;
    }

    GLint *integers = memory_allocate((size_t)count * type->rows, sizeof *integers);
    for (size_t i = 0; i < (size_t)count * type->rows; i++)
        input_type_store(type, numbers[i], &integers[i]);
    if (type->base == BASE_UINT)
        set_unsigned[type->rows - 1](location, count, (const GLuint *)integers);
    else
        set_integers[type->rows - 1](location, count, integers);
    free(integers);
}

void bound_program_free(BoundProgram *bound)
{
    FOR_EACH (BoundUniform, uniform, &bound->uniforms)
        free(uniform->terms.items);
    FOR_EACH (UniformBlock, block, &bound->blocks) {
        glDeleteBuffers(1, &block->buffer);
        free(block->bytes);
    }
    samplers_free(&bound->samplers);
    free(bound->uniforms.items);
    free(bound->blocks.items);
    *bound = (BoundProgram){0};
}

/* A mat3 that is given a 4 x 4 matrix takes its upper left, as in GLSL. */
static void gather(const BoundUniform *uniform, const UniformValues *values, float *numbers)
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

static void store_in_block(const BoundUniform *uniform, const float *numbers, char *bytes)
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

void bound_program_use(const BoundProgram *bound, const UniformValues *uniforms)
{
    float numbers[MOST_UNIFORM_FLOATS] = {0};

    glUseProgram(bound->program);
    FOR_EACH (const BoundUniform, uniform, &bound->uniforms) {
        gather(uniform, uniforms, numbers);
        if (uniform->block < 0)
            input_type_set(uniform->type, uniform->location, uniform->length, uniform->is_row_major, numbers);
        else
            store_in_block(uniform, numbers, bound->blocks.items[uniform->block].bytes);
    }
    FOR_EACH (const UniformBlock, block, &bound->blocks) {
        glBindBufferBase(GL_UNIFORM_BUFFER, (GLuint)(block - bound->blocks.items), block->buffer);
        glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)block->size, block->bytes, GL_STREAM_DRAW);
    }
}

void bound_program_take(const BoundProgram *bound, VertexBatch *batch)
{
    size_t stride = bound->layout.stride;
    float *first = batch->vertices.items;

    for (const BoundAttribute *attribute = bound->attributes; attribute < bound->attributes + bound->attribute_count;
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

void bound_program_draw(const BoundProgram *bound, const VertexBatch *batch)
{
    GLsizei count = (GLsizei)(batch->points ? batch->vertex_count : batch->index_count);

    samplers_use_objects(&bound->samplers, true);
    if (bound->instances > 1 && batch->points)
        glDrawArraysInstanced(GL_POINTS, 0, count, bound->instances);
    else if (bound->instances > 1)
        glDrawElementsInstanced(GL_TRIANGLES, count, GL_UNSIGNED_SHORT, batch->indices, bound->instances);
    else if (batch->points)
        glDrawArrays(GL_POINTS, 0, count);
    else
        glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_SHORT, batch->indices);
    samplers_use_objects(&bound->samplers, false);
}

void bound_program_release(const BoundProgram *bound)
{
    for (size_t i = 0; i < bound->attribute_count; i++)
        glDisableVertexAttribArray(bound->attributes[i].location);
}
