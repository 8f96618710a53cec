/* A plan's buffers as GL objects. */
#pragma once

#include "draw/plan/plan.h"
#include "render/gl/gl.h"

typedef struct {
    const FramePlan *plan;
    const DriverInfo *driver;
    Target *targets;                      /* one for each of the plan's buffers. That of an image has only a size */
    GLuint (*images)[TEXTURE_TYPE_COUNT]; /* likewise, a texture or 0 for each type */
    GLuint *sampled_depths;               /* likewise, a texture or 0 */
    GLuint shared_depths;
} Buffers;

/* Free them even on failure. */
bool buffers_create(Buffers *buffers, const FramePlan *plan, const DriverInfo *driver, Error *error);
void buffers_free(Buffers *buffers);

static inline const Target *buffers_target(const Buffers *buffers, const PlanBuffer *buffer)
{
    return &buffers->targets[buffer->index];
}

/* Exchanges its content with its spare's. */
void buffers_swap(Buffers *buffers, const PlanBuffer *buffer);

/* An image becomes a texture only once a program is known to read it, and as which type. Its shape must suit that. */
bool buffers_load(Buffers *buffers, const PlanBuffer *buffer, TextureType type, Error *error);

GLuint buffers_texture(const Buffers *buffers, const PlanBuffer *buffer, TextureType type);
