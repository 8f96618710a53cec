/* A selection as the arguments of `render`, and the scene that those give. */
#pragma once

#include "preview/selection.h"
#include "preview/settings.h"

/* Zero may be freed. */
typedef struct {
    StringList arguments; /* the scene's path and the options, but for --maps and -o */
    const char *variant;  /* or NULL */
    Scene *declared;      /* in that variant, with none of the selection's other choices */
    Scene *scene;         /* with them all. It may be the same one */
    StringList warnings;
    Text suffix;   /* for the names of baked files, to tell this variant, seed and emitter from the others */
    char *culprit; /* after a failure: the key of the choice that caused it; or NULL if the files did */
} Recipe;

/* A draft is the same effect, quicker and rougher. The selection must outlive the recipe, which is to be freed even
 * after a failure. */
bool recipe_open(Recipe *recipe, const PreviewSettings *settings, const Selection *selection, bool is_draft,
                 Error *error);
void recipe_free(Recipe *recipe);
