/* The facts that name a scene's keys: its settings, its parameters, the keys of its motion, and those at their default
 * values whose presence any code has gone by. With the appearance, they hold all that can have changed the picture.
 * Only the settings are recorded when they are left out, so a key that a later version adds is no change. */
#pragma once

#include "harness/manifest.h"
#include "scene/model/scene.h"

/* Call it after drawing, when all the code that asks for a key has done so. */
void keys_gather(Manifest *manifest, const Scene *scene);

/* A value that is too long to show in a message is recorded as its hash. */
bool keys_value_is_hashed(const char *value);
