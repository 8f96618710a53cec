/* Rules that span several keys, checked once a record is read. These also fill in the derived members. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/scene.h"

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Refuses the first of `keys` that the map has. `reason` follows the key in the message. */
bool rules_refuse_keys(const Node *map, const char *const *keys, const char *reason, Error *error);

bool emitter_finish(const FieldReader *reader, void *record);
bool scene_finish(const FieldReader *reader, void *record);

/* Resolves the sub-emitters' names, refuses cycles and sets `parents_first`. */
bool scene_link_emitters(const FieldReader *reader, Scene *scene);

/* Names the passes, checks what they and the emitters read and write, and sets `feedback`. Needs the emitters named. */
bool scene_check_passes(const FieldReader *reader, Scene *scene);

/* Refuses a scene whose steps or particles would pass the limits. Needs the emitters linked. */
bool scene_check_budget(const Scene *scene, Error *error);

/* Fills in the scene's warnings. */
void scene_find_warnings(Scene *scene);

/* Refuses, by name, what cannot repeat exactly. */
bool scene_check_loop(const Scene *scene, Error *error);
