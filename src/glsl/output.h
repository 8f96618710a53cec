/* What is done with the colour that the scene's fragment shader writes. Its `main` becomes a function that a new one
 * calls. */
#pragma once

#include "glsl/program.h"

/* The steps, in the order in which they are done. */
enum {
    OUTPUT_OPAQUE = 1 << 0,
    OUTPUT_FULL_PRECISION = 1 << 1, /* gl_FragColor is mediump, and Mesa rounds some of what it is given to 16 bits */
    OUTPUT_PROBED = 1 << 2,         /* see ProbedFault */
    OUTPUT_CLAMPED = 1 << 3,        /* between 0 and 1, as an 8-bit target would hold it */
    OUTPUT_PREMULTIPLIED = 1 << 4,
    OUTPUT_SOFT = 1 << 5,       /* it fades out near a solid */
    OUTPUT_SOFT_ALPHA = 1 << 6, /* its alpha alone does, for a blend that multiplies by that */
};

/* PROBE_UNIFORM has a 1 or a 0 for each of these, and then PROBE_TURNS. While it is set, a probed shader discards each
 * fragment that has none of the faults that it names. */
typedef enum { PROBE_NAN = 1, PROBE_UNWRITTEN = 2, PROBE_LOOP_CUT = 4, PROBE_ALL = 7 } ProbedFault;

enum { PROBE_TURNS = 8 };

#define PROBE_UNIFORM OWN_PREFIX "probe"

/* The steps that a shader's `alpha` calls for, where it draws on a picture. `blend` is NULL if it replaces that. */
unsigned output_steps_for_alpha(const Shader *shader, const Blend *blend);

/* The stage's text with the steps done. Which variable holds the colour may depend on the preprocessor, so there is a
 * text for each guess from 0, to try until one compiles; NULL when they run out. */
char *output_wrap(const GlslSource *fragment, unsigned steps, size_t guess);
