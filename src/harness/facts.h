/* Gathering a manifest's facts from a scene. */
#pragma once

#include "harness/manifest.h"
#include "render/renderer.h"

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
