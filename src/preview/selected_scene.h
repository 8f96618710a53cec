/* A page's selection as a request to bake, and the scene that it loads. The page draws from that request and prints its
 * commands from it, so the two cannot differ. */
#pragma once

#include "bake/runs.h"
#include "preview/selection.h"
#include "preview/settings.h"

/* Zero may be freed. */
typedef struct {
    BakeRequest request; /* all but the maps and the output */
    SceneChoice choice;  /* the path and the variant */
    Monitor monitor;
    const Scene *declared; /* in that variant, with none of the selection's other choices */
    const Scene *scene;    /* with them all. It may be the same one */
    StringList warnings;
    Text suffix;   /* for the names of baked files, to tell this variant, seed and emitter from the others */
    char *culprit; /* after a failure: the key of the choice that caused it; or NULL if the files did */
} SelectedScene;

/* A draft is the same effect, quicker and rougher. The selection must outlive the result, which is to be freed even
 * after a failure. */
bool selected_scene_open(SelectedScene *selected, const PreviewSettings *settings, const Selection *selection,
                         bool is_draft, SceneWriter for_shaders, Monitor monitor, Error *error);
void selected_scene_free(SelectedScene *selected);
