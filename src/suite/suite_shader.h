/* One file of a suite, and the part that it plays. */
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

/* A program is named after one of its files, which holds its stages. */
typedef struct {
    const Suite *suite;
    const char *name; /* its path from the suite's folder; for a lone shader, its file's name */
    const char *path; /* from the working folder, as are the next */
    const char *stages[STAGE_COUNT];
    const char *borrowed; /* the one of those that has another name, and was chosen since it fits; or NULL */
    Role role;
    bool is_container; /* it names its own passes and stages */
    bool is_foreign;   /* in another language, or for a stage that emberbake does not run */
    ARRAY(GivenKeys) given;
} SuiteShader;

static inline bool role_is_program(Role role)
{
    return role == ROLE_PROGRAM || role == ROLE_INCLUDED_PROGRAM;
}
