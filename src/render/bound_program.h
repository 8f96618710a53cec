/* A program whose attributes and uniforms are connected to their sources. wiring.h makes one. */
#pragma once

#include "draw/batch.h"
#include "render/input_types.h"

enum { MOST_UNIFORM_FLOATS = 16384 };

typedef struct {
    const InputType *type;
    GLsizei length; /* of an array; otherwise 1 */
    ARRAY(Term) terms;
    GLint location;

    /* For a member of a uniform block, which has no location. The rest are in bytes. */
    GLint block, offset, element_stride, matrix_stride, is_row_major;
} UniformFeed;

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
} AttributeFeed;

/* Zero is a feed that is not connected yet. */
typedef struct {
    GLuint program;
    bool is_stock; /* its files are all built in, and unedited */
    AttributeFeed attributes[MOST_ATTRIBUTES];
    size_t attribute_count;
    VertexLayout layout;
    ARRAY(UniformFeed) uniforms;
    ARRAY(UniformBlock) blocks; /* by their index in the program */
} Feed;

void feed_free(Feed *feed);

/* Puts the program to use, with its uniforms set. */
void feed_use(const Feed *feed, const UniformValues *uniforms);

/* Points the attributes at the batch's vertices, until feed_release. Those of integers are converted in place. */
void feed_take(const Feed *feed, VertexBatch *batch);
void feed_draw(const VertexBatch *batch);
void feed_release(const Feed *feed);
