/* Gathering a manifest's facts from a scene. */
#pragma once

#include "harness/manifest.h"
#include "render/renderer.h"
#include "scene/model/scene.h"

/* The finer facts within one appearance key, by which a cause can name a single uniform or buffer. */

/* `value` is the key's value as the field tables write it. Each entry of a map in it gets a hash under "PATH.NAME",
 * down to `depth` maps deep. */
void details_add(Manifest *manifest, const char *path, const char *value, int depth);

/* Appends the details of the key that differ. There are none unless both manifests hold some for it. */
void details_list_changed(const Manifest *recorded, const Manifest *current, const char *key, StringList *changed);

/* The facts that name a scene's keys: its settings, its parameters, the keys of its motion, and those at their default
 * values whose presence any code has gone by. With the appearance, they hold all that can have changed the picture.
 * Only the settings are recorded when they are left out, so a key that a later version adds is no change. */

/* Call it after drawing, when all the code that asks for a key has done so. */
void keys_gather(Manifest *manifest, const Scene *scene);

/* A value that is too long to show in a message is recorded as its hash. */
bool keys_value_is_hashed(const char *value);

enum { STATE_WIDTH = 9 }; /* in an emitter's simulation fact: a frame's hash and a space */

#define ORDER_KEY "order of emitters"
#define GAS_KEY "(the gas)" /* in the simulation's facts, after the emitters */
#define PASS_ORDER_KEY "order of passes"
#define EMITTER_PREFIX "emitters.%s."

/* The version, the driver, the tolerance, the keys, and the hashes of the shaders and the textures. */
void facts_gather(Manifest *manifest, const Scene *scene, const DriverInfo *driver, const ShaderUsage *usage);

/* Hashes the order of emitters again, from the names in the simulation's facts. */
void facts_renew_order(Manifest *manifest);

/* Appends one frame's hash to each emitter's `states`, and the gas's to one more; then, once all are there, records
 * them. */
void facts_observe(Text *states, const Snapshot *snapshot);
void facts_add_states(Manifest *manifest, const Scene *scene, const Text *states);
