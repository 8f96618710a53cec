/* A program whose attributes and uniforms are connected to their sources. wiring.h makes one. */
#pragma once

#include "draw/vertex_batch.h"
#include "render/samplers.h"

typedef enum { BASE_FLOAT, BASE_INT, BASE_UINT, BASE_BOOL, BASE_SAMPLER, BASE_UNFED } BaseType;

/* The type of an attribute or a uniform. */
typedef struct {
    GLenum type;
    const char *name;
    BaseType base;
    size_t rows, columns; /* a vector is one column */
} InputType;

/* One that emberbake cannot feed has BASE_UNFED, and a name that says what it is. */
const InputType *input_type_of(GLenum type);

/* What a sampler of this type reads. */
TextureType input_type_texture(const InputType *type);

static inline size_t input_type_numbers(const InputType *type)
{
    return type->rows * type->columns;
}

enum { MOST_UNIFORM_FLOATS = 16384 };

typedef struct {
    const InputType *type;
    GLsizei length; /* of an array; otherwise 1 */
    ARRAY(Term) terms;
    GLint location;

    /* For a member of a uniform block, which has no location. The rest are in bytes. */
    GLint block, offset, element_stride, matrix_stride, is_row_major;
} BoundUniform;

typedef struct {
    GLuint buffer;
    size_t size;
    char *bytes;
} UniformBlock;

/* A vector, or one column of a matrix. */
typedef struct {
    GLuint location;
    GLint floats;
    const InputType *type;
} BoundAttribute;

/* Zero is not connected yet. */
typedef struct {
    GLuint program;
    bool is_stock; /* its files are all built in, and unedited */
    BoundAttribute attributes[MOST_ATTRIBUTES];
    size_t attribute_count;
    VertexLayout layout;
    GLsizei instances;
    Samplers samplers;
    ARRAY(BoundUniform) uniforms;
    ARRAY(UniformBlock) blocks; /* by their index in the program */
} BoundProgram;

void bound_program_free(BoundProgram *bound);

/* Puts the program to use, with its uniforms set. */
void bound_program_use(const BoundProgram *bound, const UniformValues *uniforms);

/* Points the attributes at the batch's vertices, until bound_program_release. Integers are converted in place. */
void bound_program_take(const BoundProgram *bound, VertexBatch *batch);
void bound_program_draw(const BoundProgram *bound, const VertexBatch *batch);
void bound_program_release(const BoundProgram *bound);
