/* What the page needs to know of a scene to lay out its controls. */
#pragma once

#include "preview/selected_scene.h"

/* Appends a JSON object: the size and length, the variants, maps, layers and parameters, and the commands that bake
 * the selection with that map. */
void description_write(Text *json, const SelectedScene *selected, MapKind map);
