/* What the page needs to know of a scene to lay out its controls. */
#pragma once

#include "preview/recipe.h"

/* Appends a JSON object: the size and length, the variants, maps, layers and parameters, and the commands that bake
 * the recipe with that map. */
void description_write(Text *json, const Recipe *recipe, MapKind map);
