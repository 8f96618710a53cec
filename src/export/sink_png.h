/* Frames as PNG files, encoded on other threads while the next one is drawn. */
#pragma once

#include "export/sink.h"
#include "export/template.h"

/* What a frame's stamp holds, given the hash of all else that its sequence is made from. */
uint64_t png_sink_frame_inputs(uint64_t inputs, int frame);

/* The pattern and the values' strings must outlive it. With one thread, frames are encoded as they arrive. */
Sink *png_sink_create(const char *pattern, TemplateValues values, uint64_t inputs, int threads);
