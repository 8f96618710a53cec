/* Frames and their maps as files: PNG, or for half floats OpenEXR. A sheet's pages are stored in the same ways. */
#pragma once

#include "export/files/template.h"
#include "export/sink.h"
#include "image/png.h"
#include "scene/model/map.h"

/* Appends to `bytes`. `in_haste` is for frames, which are many. */
bool image_file_encode(const Image *image, bool in_haste, Text *bytes, Error *error);

/* Of either kind of file. It accepts a damaged one, or none. */
PngFacts image_file_inspect(const char *path);

/* "fx/fire.png" gives "fx/fire.normal.png"; for MAP_NONE, a copy of itself. */
char *image_file_of_map(const char *path, MapKind map);

/* The files of one run of a scene. */
typedef struct {
    const char *pattern;
    TemplateValues values;
    uint64_t inputs; /* a hash of all that the colour of every frame is made from */
    bool flip_green;
} Sequence;

/* The file of a frame's colour or of one of its maps, and what its stamp holds. */
char *sequence_path(const Sequence *sequence, int frame, MapKind map);
uint64_t sequence_stamp(const Sequence *sequence, int frame, MapKind map);

/* Encodes each frame on another thread while the next is drawn; or with one thread, as it arrives. The pattern and the
 * values' strings must outlive it. */
Sink *file_sink_create(Sequence sequence, int threads);

/* Many sequences may share a folder, which is then read once. Zero is empty. */
typedef struct {
    char *folder;
    StringList names;
} FolderCache;

void folder_cache_free(FolderCache *cache);

/* Finds what earlier runs have left: appends, in order, each number for which the pattern names a file that exists.
 * `values.frame` is ignored. */
void frames_on_disk(FolderCache *cache, const char *pattern, TemplateValues values, FrameList *frames);
