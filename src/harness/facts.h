/* Gathering a manifest's facts from a scene, and telling which of them have changed. */
#pragma once

#include "harness/manifest.h"
#include "harness/verdict.h"
#include "render/renderer.h"

/* The driver, and the hashes of the appearance keys, the shaders and the textures. */
void facts_gather(Manifest *manifest, const Scene *scene, const DriverInfo *driver, const ShaderSet *shaders);

/* Appends one frame's hash to each emitter's `states`; then, once all are there, records them. */
void facts_observe(Text *states, const Snapshot *snapshot);
void facts_add_states(Manifest *manifest, const Scene *scene, const Text *states);

bool facts_same_driver(const Manifest *recorded, const Manifest *current);

/* Returns a bit for each Cause, and appends a line for each change. The driver is named only if nothing else is. */
unsigned facts_explain(const Manifest *recorded, const Manifest *current, StringList *lines);
