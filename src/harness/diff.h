/* Comparing PNG files from any renderer. */
#pragma once

#include "export/files/output_plan.h"
#include "harness/verdict.h"

typedef struct {
    const char *name;
    const char *paths[2]; /* expected and actual; NULL for a side that has no such file */
    const char *heat_map; /* NULL for none */
} FilePair;

/* Zero is empty. */
typedef struct {
    ARRAY(FilePair) pairs;
    bool of_folders; /* only the pairs that differ get a heat map */
    Arena arena;
} DiffList;

/* Lists two files, or each PNG under either of two folders. `heat_maps` is a file or a folder likewise, or NULL. */
bool diff_list(DiffList *list, const char *expected, const char *actual, const char *heat_maps, Error *error);

/* Adds the files that are compared as inputs, and the heat maps as outputs. */
bool diff_plan(const DiffList *list, OutputPlan *plan, Error *error);
void diff_list_free(DiffList *list);

typedef struct {
    CompareRule rule;
    bool counts_hidden; /* looks for colour that differs under an alpha of 0, in the pairs that pass */
    bool keep_images;   /* for the HTML report */
    int threads;
} DiffOptions;

/* Adds a verdict for each pair. */
bool diff_run(const DiffList *list, const DiffOptions *options, Verdicts *verdicts, Error *error);
