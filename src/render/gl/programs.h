/* Compiling and linking shaders, each program once. */
#pragma once

#include "glsl/flat.h"
#include "glsl/snap.h"
#include "render/gl/gl.h"

typedef struct {
    uint64_t hash;
    GLuint program;
} CachedProgram;

typedef struct Programs {
    ARRAY(CachedProgram) cache;
} Programs;

/* What is done to a program's text before it is compiled. A flat one can have neither of the others. */
typedef struct {
    Flatness flatness;
    Snap snap;
    unsigned output_steps;
    uint64_t copy; /* this changes no text, but each value has a program of its own */
} Rewrites;

/* 0 on failure. The program lasts until programs_trim. */
GLuint programs_get(Programs *programs, const GlslProgram *text, Rewrites rewrites, Error *error);

/* Drops the oldest programs if there are very many. Call between scenes. */
void programs_trim(Programs *programs);
void programs_free(Programs *programs);

/* What the driver says on compiling the text. */
char *programs_compile_log(ShaderStage stage, const char *text);
