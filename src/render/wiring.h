/* Connecting a program's attributes and uniforms to their sources. */
#pragma once

#include "glsl/program.h"
#include "render/bound_program.h"
#include "render/shader_inputs.h"

/* What a program's names are looked up in, in this order. Last, the source NAME feeds a_NAME or u_NAME in a built-in
 * stage, and a varying v_NAME that the scene's fragment shader declares. A uniform that is still
 * unfed has the default that its shader states. */
typedef struct {
    const GlslProgram *text;
    Buffers *buffers;
    const Shader *user; /* the scene's bindings; may be NULL, as may the next */
    const PlanInputs *inputs;
    Bindings values;      /* of uniforms */
    bool allows_unfed;    /* a built-in stage's name with no source is left for the caller, or at zero */
    bool is_generated;    /* the user has not written the scene, and cannot add to it */
    ShaderInputs *listed; /* if not NULL, the names are listed here, and one with no source is no error */
} Wiring;

/* Free `bound` even on failure. */
bool wiring_connect(const Wiring *wiring, GLuint program, BoundProgram *bound, Error *error);
