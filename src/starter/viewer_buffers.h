/* The passes that glslViewer and glslCanvas make of one file: with BUFFER_0 defined, it fills the sampler u_buffer0. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *macro, *sampler;
    const char *size; /* the key of its buffer that says so */
} ViewerBuffer;

typedef ARRAY(ViewerBuffer) ViewerBuffers;

/* In the order in which they are drawn. `text` may be NULL. They last as long as the arena. */
ViewerBuffers viewer_buffers_find(const char *text, Arena *arena);

/* Warns of glslViewer's other kinds of buffer. */
void viewer_buffers_warn(const char *text, const char *path, StringList *warnings);
