/* Rewrites a built-in program so that llvmpipe shades it sooner, with the same result.
 *
 * For every eight pixels llvmpipe loads each number of each uniform again, with a bounds check, and a dozen of those
 * cost as much as reading a texture. A `flat` varying is nearly free. So the vertex stage hands the fragment stage's
 * uniforms on in that way. This needs GLSL ES 3.00. */
#pragma once

#include "glsl/program.h"

typedef enum {
    FLAT_NOTHING,
    FLAT_UNIFORMS,
    FLAT_EVERYTHING, /* the varyings too; each must be the same at every vertex of a primitive */
} Flatness;

/* The text of the vertex or the fragment stage. Both must be in ES 1.00. */
char *flat_stage_text(const GlslProgram *program, ShaderStage stage, Flatness flatness);
