/* The textures that a program reads. Each of the plan's inputs that it really reads takes a texture unit. */
#pragma once

#include "render/gl/buffers.h"

enum { UNIT_SPRITE, UNIT_SOLID_DEPTHS, UNIT_FIRST_INPUT };

typedef struct {
    PlanInput input;
    TextureType type;
    GLuint object; /* a sampler object, if an earlier one reads the same buffer in another way; otherwise 0 */
} Sampler;

typedef ARRAY(Sampler) Samplers; /* in the order of their units */

/* Gives the input a unit, unless it has one, and readies its texture. Messages point at `place`. */
bool samplers_add(Samplers *samplers, Buffers *buffers, PlanInput input, TextureType type, Place place, size_t *unit,
                  Error *error);
void samplers_free(Samplers *samplers);

/* Binds them, and the solids' depths for drawing on `target`. Sets the sampler sources to their units. */
void samplers_bind(const Samplers *samplers, const Buffers *buffers, const PlanBuffer *target, UniformValues *uniforms);

/* Sampler objects would override the next program's sampling, so they are in force only round a draw call. */
void samplers_use_objects(const Samplers *samplers, bool wanted);
