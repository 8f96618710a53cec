/* Rules that span several keys, checked once a record is read. These also fill in the derived members. */
#pragma once

#include "scene/fields/field.h"
#include "scene/model/emitter.h"
#include "scene/model/scene.h"
#include "scene/model/shader.h"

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

/* The rules of `counting`, `min_alive` and `cycle`. */

/* Refuses the keys that do not go with births counted in steps, and fills in the derived members. */
bool emitter_finish_counting(const FieldReader *reader, Emitter *emitter);

/* The rules for the emitters that draw meshes and beams. */

/* Fills in the defaults that follow from the primitive, refuses what it cannot do, and warns of its idle keys. */
bool emitter_finish_primitive(const FieldReader *reader, Emitter *emitter);

/* The rules for an emitter's `transform` and `space`. */

/* Refuses what cannot follow the emitter, and warns of keys that have no effect. */
bool scene_check_transforms(Scene *scene, Error *error);

/* The rules between the gas and the emitters that feed it or ride it. */

/* Fills in the defaults that differ for an emitter that feeds the gas. */
void emitter_finish_feeding(Emitter *emitter);

/* Also places the box, if the scene does not. Needs the emitters linked. */
bool scene_check_gas(Scene *scene, Error *error);

/* For a run of `seconds`, in which this share of the sources missed the gas. Few misses get no warning. */
void gas_warn_of_misses(const Scene *scene, double share, double seconds, StringList *warnings);

/* Where the built-in passes have an effect. */

/* Adds a warning for each built-in pass, or key of one, that does nothing where it stands, or whose work is undone. */
void scene_warn_of_built_ins(Scene *scene);

/* The files that the scene's own shaders #include. They are read with the scene, as every other input is. */

/* Fills in the shader's `inclusions`, and mends pasted characters in all its files. A name is looked for beside the
 * file that holds it, and then in `include_paths`; failing that, once more as Windows would take it. One that is not
 * found is an error here only outside any #if. The others are reported when a stage is joined, if it reaches them. */
bool shader_read_includes(const FieldReader *reader, Shader *shader);

/* What a shader gets once it is known to be a pass's or an emitter's. */

/* Completes a shader with its dialect's defaults, and reads the files that it includes. */
bool shader_complete(const FieldReader *reader, Shader *shader, bool is_pass);

/* What clips ask of a scene, beyond what a loop does. */

/* Whether it is back at its first value by the end of the loop, or repeats a whole number of times in it. */
bool track_comes_round(const Curve *track, const Scene *scene);

/* Refuses by name what a looping scene is let off, though it jumps at the seam. */
bool scene_check_clips(const Scene *scene, Error *error);

/* Keys that have no effect where they stand. */

/* Adds a warning to the scene for each. */
void scene_find_idle_keys(Scene *scene);
