/* Where a scene's maps, or its half floats, will not be what its colour leads one to expect. */
#pragma once

#include "scene/model/map.h"

/* Appends a warning for each map that would be blank, each thing that the maps leave out, what shows only in a map that
 * is not among them, and a lack of memory. */
void maps_warn(const Scene *scene, MapSet maps, StringList *warnings);

/* Appends a warning for each thing that moves in the colour, but not in the motion map. */
void motion_warn(const Scene *scene, StringList *warnings);

/* Appends a warning for each emitter that is too bright for six-way maps of whole numbers. */
void six_way_warn_of_clipping(const Scene *scene, StringList *warnings);

/* Appends a warning for what comes after tone mapping, and so is not in an image of half floats. */
void half_floats_warn(const Scene *scene, StringList *warnings);
