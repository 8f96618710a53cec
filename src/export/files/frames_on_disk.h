/* Finding the frames of a sequence that earlier runs have left. */
#pragma once

#include "bake/frame_loop.h"
#include "export/files/template.h"

/* Many sequences may share a folder, which is then read once. Zero is empty. */
typedef struct {
    char *folder;
    StringList names;
} FolderCache;

void folder_cache_free(FolderCache *cache);

/* Appends, in order, each number for which the pattern names a file that exists. `values.frame` is ignored. */
void frames_on_disk(FolderCache *cache, const char *pattern, TemplateValues values, FrameList *frames);
