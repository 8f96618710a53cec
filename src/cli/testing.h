/* The set-up that the commands which run goldens share. */
#pragma once

#include "cli/results.h"
#include "harness/suite.h"

typedef struct {
    Verdicts verdicts;
    StringList files; /* of every scene found, selected or not */
    StringList names; /* of those, and of the variants that are selected */
    Results results;
    ShaderSet shaders;
    SuiteOptions suite;
} Testing;

/* Finds the scenes of one shard, and turns the options into the suite's. Prints the scenes' warnings, and checks every
 * file that the command may write or remove. Call testing_end even if it fails. */
bool testing_begin(Testing *testing, const Options *options, Span shard, Error *error);

/* Writes the reports, and returns the exit code. */
int testing_end(Testing *testing);
