/* A plan's buffers as GL objects. */
#pragma once

#include "draw/plan/plan.h"
#include "render/gl/gl.h"

/* The texture units. A shader's inputs from the plan take one each, in their order. */
enum { UNIT_SPRITE, UNIT_SOLID_DEPTHS, UNIT_FIRST_INPUT, MOST_UNITS = 16 };

typedef struct {
    const FramePlan *plan;
    Target *targets;        /* one for each of the plan's buffers. That of an image has only a texture */
    GLuint *sampled_depths; /* likewise, a texture or 0 */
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

/* Binds the inputs, and the solids' depths for drawing on `target`. Sets the sampler sources to their units. */
void buffers_bind(const Buffers *buffers, const PlanBuffer *target, const PlanInputs *inputs, UniformValues *uniforms);
