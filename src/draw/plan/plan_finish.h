/* The rows that turn a frame's light into the pixels of a file. */
#pragma once

#include "draw/plan/builder.h"

/* GL reads the first row first, so that is made the top one. */
void plan_output(Builder *builder, const PlanBuffer *image);

/* Returns the image to resolve. Half floats take the light as it is, before tone mapping and so before the scene's
 * passes; those still run, for the buffers that they keep. */
const PlanBuffer *plan_end(Builder *builder, const PlanBuffer *light, const PlanBuffer *tint);
