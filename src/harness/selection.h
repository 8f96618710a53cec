/* Finding what to test: the scenes, the suites and the lone shaders that paths lead to. */
#pragma once

#include "harness/revision.h"
#include "harness/verdict.h"

typedef struct {
    const char *goldens;       /* their folder */
    const StringList *filters; /* as for patterns_match_name. The very name of a shader picks it alone */
    int shard, shards;         /* from 1 */
    const char *against;       /* a git revision, or NULL */
} SelectionOptions;

/* Zero may be freed. */
typedef struct {
    Verdicts verdicts; /* an undecided one for each test that is selected */

    /* The rest is of all that was found, selected or not. */
    StringList files, names;   /* of the scenes, the suites and the lone shaders, in step */
    StringList suite_names;    /* of the suites that could be read */
    StringList shader_goldens; /* as suite_shader_goldens gives them */
    StringList warnings;
    ARRAY(Suite *) suites; /* those of the revision too */
    Revision *revision;
} TestSelection;

/* Two scenes of one name are an error, as is a filter that matches none. */
bool test_selection_find(TestSelection *selection, const StringList *paths, SelectionOptions options, Error *error);
void test_selection_free(TestSelection *selection);

/* Whether any matches, or there are none. Each is a pattern with * and ?, or else part of a name. */
bool patterns_match_name(const StringList *patterns, const char *name);
