/* A fragment stage with several colour outputs, rewritten so that it has only one of them. */
#pragma once

#include "glsl/source.h"

typedef struct {
    int location;
    const char *name; /* such as "normal" or "gl_FragData[1]" */
    const char *type;
} ColorOutput;

typedef ARRAY(ColorOutput) ColorOutputs;

/* Appends those that the text may have, whichever branches are taken. Only an element of gl_FragData has its location;
 * the others have -1, for the driver to tell. */
void outputs_find(const GlslSource *fragment, ColorOutputs *outputs, Arena *arena);

/* The text in which the others are plain variables. Its lines are no longer the source's. With `folds`, numbers beyond
 * 0 to 1 are folded into that range, so that a change to them shows in a picture. */
char *outputs_keep_one(const GlslSource *fragment, const ColorOutput *kept, bool folds);
