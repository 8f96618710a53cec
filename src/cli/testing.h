/* The set-up that the commands which run goldens share. */
#pragma once

#include "cli/options.h"
#include "harness/suite.h"

/* Zero may be ended. */
typedef struct {
    Verdicts verdicts;
    StringList names; /* of every scene found, selected or not */
    StringList orphans;
    StringList warnings_shown;
    ShaderSet shaders;
    SuiteOptions suite;
} Testing;

/* Finds the scenes of one shard, and turns the options into the suite's. Prints the scenes' warnings, and checks every
 * file that the command may write or remove. */
bool testing_begin(Testing *testing, const Options *options, Span shard, Error *error);
void testing_end(Testing *testing);
