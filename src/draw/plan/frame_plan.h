/* The rows that make one of a scene's frames. It gets only those that it needs. */
#pragma once

#include "draw/plan/plan.h"
#include "draw/plan/standard_rows.h"

/* The rows of a moment that draw the emitters, onto the canvas. */

bool builder_emitter_reads_picture(const Builder *builder, const Emitter *emitter);

void plan_emitters(Builder *builder);

/* The emitters are drawn once for each channel, each time under its own light and on the solids' depths alone. */
void plan_six_way_emitters(Builder *builder);

/* The rows that turn a frame's light into the pixels of a file. */

/* GL reads the first row first, so that is made the top one. */
void plan_output(Builder *builder, const PlanBuffer *image);

/* Returns the image to resolve. Half floats take the light as it is, before tone mapping and so before the scene's
 * passes; those still run, for the buffers that they keep. */
const PlanBuffer *plan_end(Builder *builder, const PlanBuffer *light, const PlanBuffer *tint);

/* The scene must outlive the plan. */
FramePlan plan_frame(const Scene *scene, PlanOptions options);
