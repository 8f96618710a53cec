/* Frames as bare RGBA bytes on standard output, top row first, for users' own pipes. */
#pragma once

#include "export/sink_part.h"

Sink *raw_sink_create(void);
