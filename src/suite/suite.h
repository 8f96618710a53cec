/* A suite: the shaders that a file's patterns match, and what their host adds to them. docs/shaders.md gives the
 * format. */
#pragma once

#include "starter/subject.h"

typedef struct Suite Suite;

typedef enum {
    ROLE_PROGRAM,
    ROLE_INCLUDED_PROGRAM, /* it has a `main`, but another file includes it, so it need not compile alone */
    ROLE_STAGE,            /* it is tested as part of another file's program */
    ROLE_LIBRARY,          /* a program includes it */
    ROLE_UNUSED_LIBRARY,
} Role;

/* One file of a suite, and the program that is named after it. */
typedef struct {
    const Suite *suite;
    const char *name; /* its path from the suite's folder; for a lone shader, its file's name */
    const char *path; /* from the working folder, as are the next */
    const char *stages[STAGE_COUNT];
    const char *borrowed; /* the one of those that has another name, and was chosen since it fits; or NULL */
    Role role;
    bool is_foreign; /* in another language, or for a stage that emberbake does not run */
    ARRAY(GivenKeys) given;
} SuiteShader;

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

static inline bool role_is_program(Role role)
{
    return role == ROLE_PROGRAM || role == ROLE_INCLUDED_PROGRAM;
}

/* The suite's file, or the lone shader's. */
const char *suite_shader_origin(const SuiteShader *shader);

/* The folder of its goldens, within that of all goldens. */
char *suite_shader_goldens(const SuiteShader *shader);

/* `files` is room for the result to borrow. */
SubjectOptions suite_shader_subject(const SuiteShader *shader, const char *files[STAGE_COUNT]);
