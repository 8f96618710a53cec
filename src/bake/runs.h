/* One run of one scene, as the command line asks for it. */
#pragma once

#include "bake/frame_loop.h"
#include "cli/options.h"
#include "export/files/template.h"
#include "load/open.h"

/* What planning needs of one scene in one variant, with one swept value, view and clip. None of it depends on the seed.
 */
typedef struct {
    const char *path, *name;
    const char *variant, *value, *view; /* each NULL without its option */
    bool has_variant; /* false too where `--variant all` finds none, and the scene runs as it stands */
    CameraOrbit orbit;
    Clip clip;
    size_t family; /* the same for the views and clips of one scene, variant and value */
    int seed;      /* the scene's own, or the first of --seeds */
    Extent size;
    int frames;                   /* in the whole scene, or the clip */
    int first_frame, frame_count; /* of --range, or all */
    bool loops, is_imported, is_opaque, asks_for_transparency, is_pixel_art;
    uint64_t hash;
} SceneSummary;

typedef ARRAY(SceneSummary) SceneSummaries;

/* There may be a million, so they are made when asked for. */
typedef struct {
    const SceneSummary *scene;
    int seed;
} Take;

TemplateValues take_values(Take take);

/* All of its frames. Free the items. */
FrameList take_frames(Take take);

/* Its scene, not fitted. It needs only the summary's members up to `clip`. `warnings` may be NULL. */
Scene *take_open(const Options *options, Take take, StringList *warnings, Error *error);

/* The scene options that the command line gives to every take. */
OpenOptions options_for_opening(const Options *options);

/* The orbit that --pitch asks for; none without it. */
CameraOrbit options_pitch(const Options *options);

/* The variants of the file that --variant names; none without the option, or if it is `all` and there are none. Whether
 * the file has a variant that is named shows only when that is opened. */
bool options_list_variants(const Options *options, const char *path, StringList *names, Error *error);
