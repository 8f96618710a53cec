/* Faults of the scene's own shaders that no golden shows, found while they draw. */
#pragma once

#include "glsl/output.h"
#include "render/bound_program.h"

typedef struct {
    const Shader *shader;
    const char *owner; /* "emitters.smoke" or a pass's label */
    bool has_drawn, has_changed_a_pixel;
    unsigned faults; /* Probe bits */
} Watched;

/* Zero watches nothing. */
typedef struct {
    ARRAY(Watched) shaders;
    ARRAY(char) before, after; /* the target's pixels */
    Arena arena;
} Watch;

/* Its programs must have OUTPUT_PROBED. */
void watch_add(Watch *watch, const Shader *shader, const char *owner);
void watch_free(Watch *watch);

/* Draws the batch into the bound target, with the bound's program in use. `shader` may be NULL, or not be watched. */
void watch_draw(Watch *watch, const Shader *shader, const BoundProgram *bound, VertexBatch *batch, Extent target);

void watch_warn(const Watch *watch, StringList *warnings);
