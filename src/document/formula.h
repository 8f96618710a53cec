/* Arithmetic in a binding, as in `1 - life_fraction` or `corner * size`; and a track, which follows the time. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/curve.h"
#include "scene/model/sources.h"

typedef enum { FORMULA_NUMBER, FORMULA_SOURCE, FORMULA_TRACK, FORMULA_OPERATION } FormulaKind;

/* As in GLSL, it works on each number of a vector, and one number goes with them all. */
typedef struct Formula Formula;
struct Formula {
    FormulaKind kind;
    size_t numbers;   /* in its value */
    const char *text; /* as written, for the whole of one that is not a track */

    double number;
    const Source *source;
    const char *swizzle; /* letters that pick from the source, or NULL for all of it */
    Curve track;
    char operation; /* + - * or / */
    const Formula *left, *right;
};

/* `node` is a scalar. Only an attribute's formula may read a particle's sources. NULL on failure. */
const Formula *formula_read(const FieldReader *reader, const Node *node, const char *owner, bool is_attribute);

/* Fails for a name that is no source, with the nearest that is. */
bool formula_fail_unknown_source(const FieldReader *reader, const Node *node, const char *owner, bool is_attribute);

bool formula_reads(const Formula *formula, const Source *source);

/* One of its numbers. `particle` may be NULL for a uniform's. */
float formula_value(const Formula *formula, size_t index, const AttributeValues *particle,
                    const UniformValues *uniforms);
