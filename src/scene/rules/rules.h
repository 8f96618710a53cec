/* Rules that span several keys, checked once a record is read. They also fill in the derived members. A table's
 * `finish` leads here: emitter_finish for each emitter, and then scene_finish, which calls the scene_check functions.
 */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/scene.h"

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Refuses the first of `keys` that the map has. `reason` follows the key in the message. */
bool rules_refuse_keys(const Node *map, const char *const *keys, const char *reason, Error *error);

bool scene_finish(const FieldReader *reader, void *record);
bool emitter_finish(const FieldReader *reader, void *record);

/* Refuses what cannot follow an emitter's `transform` and `space`, and warns of their keys that have no effect. */
bool scene_check_transforms(Scene *scene, Error *error);

/* Completes a shader with its dialect's defaults, and reads the files that it includes. */
bool shader_complete(const FieldReader *reader, Shader *shader, bool is_pass);

/* Gives each emitter that is drawn in 2D the bindings of its dialect's `sprite`. */
void scene_put_sprites_in_pixels(Scene *scene);

/* Names the passes, checks what they and the emitters read and write, and sets `feedback`. Needs the emitters named. */
bool scene_check_passes(const FieldReader *reader, Scene *scene);

/* Checks the emitters that feed or ride the gas, and places its box if the scene does not. Needs the emitters linked.
 */
bool scene_check_gas(Scene *scene, Error *error);

/* For a run of `seconds`, in which this share of the sources missed the gas. Few misses get no warning. */
void gas_warn_of_misses(const Scene *scene, double share, double seconds, StringList *warnings);

/* Refuses, by name, what cannot repeat exactly. */
bool scene_check_loop(const Scene *scene, Error *error);

/* For --clips: also refuses what a plain loop allows, although it jumps at the seam. */
bool scene_check_clips(const Scene *scene, Error *error);

/* Whether it is back at its first value by the end of the loop, or repeats a whole number of times in it. */
bool track_comes_round(const Curve *track, const Scene *scene);

/* Adds the warnings of a scene that has passed the rules. */
void scene_find_warnings(Scene *scene);
