/* Compiling and linking shaders, each pair once. */
#pragma once

#include "render/gl.h"
#include "render/shaders.h"

typedef struct {
    ShaderText shader;
    const char *defines; /* whole lines to go first, or "" */
    ShaderText prelude;  /* if it has a name: the user's file that `defines` ends with, for messages */
    bool clamped;        /* gl_FragColor is held between 0 and 1, as an 8-bit target would hold it */
} Stage;

typedef struct {
    uint64_t hash;
    GLuint program;
} CachedProgram;

typedef struct {
    ARRAY(CachedProgram) cache;
    bool noting; /* keeps a copy of each stage that is asked for, for coverage.c */
    ARRAY(Stage) noted;
    Arena notes;
} Programs;

Programs *device_programs(Device *device);

/* 0 on failure, with the driver's messages given as the user's file:line:column. The program lasts until
 * programs_trim. */
GLuint programs_get(Programs *programs, Stage vertex, Stage fragment, Error *error);

/* Drops the oldest programs if there are very many. Call between scenes. */
void programs_trim(Programs *programs);
void programs_free(Programs *programs);

/* What the driver says on compiling the stage, for what its preprocessor makes of it. */
char *stage_compile_log(Stage stage);
