/* Passes over whole images. */
#pragma once

#include "render/programs.h"

typedef enum {
    PASS_REPLACE,
    PASS_ADD,  /* to `keep` times what is there */
    PASS_OVER, /* premultiplied */
} PassBlend;

typedef struct {
    const char *shader; /* the built-in fragment shader's name */
    const char *defines;
    GLuint source;
    Extent source_size;
    bool filtered;
    float window[4]; /* the part of the source to read, as screen.vert takes it; zero for all of it */
    PassBlend blend;
    float keep;
    float weight, threshold, exposure; /* the uniforms of these names */
} Pass;

typedef struct {
    Device *device;
    const ShaderSet *shaders;
} Passes;

bool passes_run(Passes passes, const Pass *pass, const Target *target, Error *error);
