/* Making softpipe cover the pixels that llvmpipe does.
 *
 * llvmpipe, like a GPU, rounds each vertex to 1/256 of a pixel, and gives a pixel whose centre is exactly on an edge to
 * the triangle on one fixed side. softpipe does neither, and it draws a point an eighth of a pixel off its place. So
 * there the vertex stage does the rounding. */
#pragma once

#include "glsl/program.h"

typedef enum { SNAP_NOTHING, SNAP_TRIANGLES, SNAP_POINTS } Snap;

/* The vertex stage's text, with a new `main` that calls its own and then moves gl_Position. No line changes its number.
 * NULL for SNAP_NOTHING, and if it is a geometry stage that places the vertices. */
char *snap_vertex_text(const GlslProgram *program, Snap snap);
