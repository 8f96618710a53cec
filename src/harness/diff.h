/* Comparing PNG files from any renderer. */
#pragma once

#include "harness/verdict.h"

typedef struct {
    CompareRule rule;
    const char *heat_maps; /* a file for two files, a folder for two folders; NULL for none */
    bool keep_images;      /* for the HTML report */
    int threads;
} DiffOptions;

/* Adds a verdict for two files, or one for each PNG under either of two folders. */
bool diff_paths(const char *expected, const char *actual, const DiffOptions *options, Verdicts *verdicts, Error *error);
