/* Gathering a manifest's facts from a scene that has been drawn. Released manifests hold these keys and hashes, so what
 * goes into one must not change. */
#pragma once

#include "harness/manifest.h"
#include "render/renderer.h"
#include "scene/model/scene.h"

enum { STATE_WIDTH = 9 }; /* in an emitter's simulation fact: a frame's hash and a space */

#define ORDER_KEY "order of emitters"
#define GAS_KEY "(the gas)" /* in the simulation's facts, after the emitters */
#define PASS_ORDER_KEY "order of passes"
#define EMITTER_PREFIX "emitters.%s."

/* Adds all but the images and the simulation: the version, the driver, the tolerance, the keys, and the hashes of the
 * shaders and the textures. Call it after drawing, when all the code that asks whether a key is there has done so. */
void facts_gather(Manifest *manifest, const Scene *scene, const DriverInfo *driver, const ShaderUsage *usage);

/* Appends one frame's hash to each emitter's `states`, and the gas's to one more. */
void facts_observe(Text *states, const Snapshot *snapshot);

/* Records those hashes, once every frame's are there. */
void facts_add_states(Manifest *manifest, const Scene *scene, const Text *states);

/* Hashes the order of emitters again, from the names in the simulation's facts. */
void facts_renew_order(Manifest *manifest);

/* A value that is too long to show in a message is recorded as its hash. */
bool facts_value_is_hashed(const char *value);
