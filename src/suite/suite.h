/* A suite: the shaders that a file's patterns match, and what their host adds to them. docs/shaders.md gives the
 * format. */
#pragma once

#include "suite/suite_shader.h"

/* Zero may be freed. It must not be moved once it is read. */
struct Suite {
    const char *path; /* NULL for lone shaders, which have no suite's file */
    ARRAY(SuiteShader) shaders;
    StringList inputs; /* the other files that its shaders may read */
    StringList warnings;
    Arena arena;
};

typedef struct {
    const char *text; /* that stands for the file; or NULL */
    bool is_lenient;  /* a pattern may match nothing */
} SuiteReading;

/* Whether it has the extension of a shader in any language, or for any stage. */
bool path_is_any_shader(const char *path);

bool suite_read(Suite *suite, const char *path, SuiteReading reading, Error *error);

/* Shader files that were named one by one. Each is joined by the other stages of its name that lie beside it. */
void suite_of_lone_shaders(Suite *suite, Words paths);

void suite_free(Suite *suite);

/* The suite's file, or the lone shader's. */
const char *suite_shader_origin(const SuiteShader *shader);

/* The folder of its goldens, within that of all goldens. */
char *suite_shader_goldens(const SuiteShader *shader);

/* `files` is room for the result to borrow. */
SubjectOptions suite_shader_subject(const SuiteShader *shader, const char *files[STAGE_COUNT]);
