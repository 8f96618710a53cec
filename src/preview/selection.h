/* What a page has chosen to see of a scene, as the query of an address gives it:
 *
 *   variant=NAME                       empty for none
 *   seed=N
 *   map=NAME                           a row of MAPS
 *   channels=rgb|alpha
 *   solo=emitters.NAME, or solo=gas
 *   params.NAME=VALUE                  a control of controls.h
 *
 * Only the form of each is checked here. recipe.h checks the names against the scene. */
#pragma once

#include "scene/model/map.h"

/* Zero is the scene as the command line gives it. */
typedef struct {
    StringList choices; /* each "key=value", sorted */
} Selection;

bool selection_add(Selection *selection, const char *key, const char *value, Error *error);
void selection_free(Selection *selection);

/* NULL if it was not chosen. */
const char *selection_get(const Selection *selection, const char *key);

MapKind selection_map(const Selection *selection);

/* One line for each choice. Equal selections give equal text. */
char *selection_to_text(const Selection *selection);
Selection selection_from_text(const char *text);
