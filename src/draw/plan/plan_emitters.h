/* The rows of a moment that draw the emitters, onto the canvas. */
#pragma once

#include "draw/plan/builder.h"

bool builder_emitter_reads_picture(const Builder *builder, const Emitter *emitter);

void plan_emitters(Builder *builder);

/* The emitters are drawn once for each channel, each time under its own light and on the solids' depths alone. */
void plan_six_way_emitters(Builder *builder);
