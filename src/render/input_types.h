/* The types of attributes and uniforms. */
#pragma once

#include "render/gl/gl.h"

typedef enum { BASE_FLOAT, BASE_INT, BASE_UINT, BASE_BOOL, BASE_SAMPLER, BASE_UNFED } BaseType;

typedef struct {
    GLenum type;
    const char *name;
    BaseType base;
    size_t rows, columns; /* a vector is one column */
} InputType;

/* One that emberbake cannot feed has BASE_UNFED, and a name that says what it is. */
const InputType *input_type_of(GLenum type);

static inline size_t input_type_numbers(const InputType *type)
{
    return type->rows * type->columns;
}

/* Sets `count` elements of a uniform of the program in use. */
void input_type_set(const InputType *type, GLint location, GLsizei count, const float *numbers);

/* Stores a number as the type holds it: as a float, or as an integer of the same size. */
void input_type_store(const InputType *type, float number, void *destination);
