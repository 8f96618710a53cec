/* Faults of the scene's own shaders that no golden shows, found while they draw. */
#pragma once

#include "glsl/output.h"
#include "render/bound_program.h"

typedef struct {
    const Shader *shader;
    const char *owner; /* "emitters.smoke" or a pass's label */
    bool has_drawn, has_changed_a_pixel;
    unsigned faults; /* ProbedFault bits */
} WatchedShader;

/* Zero watches nothing. */
typedef struct {
    ARRAY(WatchedShader) shaders;
    bool may_draw_nothing;
    ARRAY(char) before, after; /* the target's pixels */
    Arena arena;
} FaultWatch;

/* Its programs must have OUTPUT_PROBED. */
void fault_watch_add(FaultWatch *watch, const Shader *shader, const char *owner);
void fault_watch_free(FaultWatch *watch);

/* Draws the batch into the bound target, with the program in use. `shader` may be NULL, or not be watched. */
void fault_watch_draw(FaultWatch *watch, const Shader *shader, const BoundProgram *bound, VertexBatch *batch,
                      Extent target);

void fault_watch_warn(const FaultWatch *watch, StringList *warnings);
