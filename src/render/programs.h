/* Compiling and linking shaders, each program once. */
#pragma once

#include "glsl/flat.h"
#include "render/gl.h"

typedef struct {
    uint64_t hash;
    GLuint program;
} CachedProgram;

typedef struct Programs {
    ARRAY(CachedProgram) cache;
} Programs;

/* 0 on failure. The program lasts until programs_trim. A flat one can have no output steps. */
GLuint programs_get(Programs *programs, const GlslProgram *text, unsigned output_steps, Flatness flatness,
                    Error *error);

/* Drops the oldest programs if there are very many. Call between scenes. */
void programs_trim(Programs *programs);
void programs_free(Programs *programs);

/* What the driver says on compiling the text. */
char *programs_compile_log(ShaderStage stage, const char *text);
