/* Frames as PNG files, encoded on other threads while the next one is drawn. */
#pragma once

#include "export/sink.h"
#include "export/template.h"

/* The pattern and the values' strings must outlive it. With one thread, frames are encoded as they arrive. */
Sink *png_sink_create(const char *pattern, TemplateValues values, int threads);
