/* The files that --update and --prune may write or remove, gathered so that they can be checked before any work. */
#pragma once

#include "export/files/output_plan.h"
#include "scene/model/scene.h"

typedef struct {
    Output output;
    bool is_recorded; /* a manifest lists it, or it is a manifest that can be read */
} GoldenFile;

/* Zero is none. */
typedef struct {
    ARRAY(GoldenFile) files;
    Arena arena;
} GoldenFiles;

/* `root` holds a folder for each scene. `origin` is as in an Output. */
void golden_files_of_update(const char *root, const char *name, const Scene *scene, const char *origin,
                            GoldenFiles *goldens);
void golden_files_of_pruning(const char *folder, GoldenFiles *goldens);

bool golden_files_plan(const GoldenFiles *goldens, OutputPlan *plan, Error *error);
void golden_files_free(GoldenFiles *goldens);
