/* Finding what jumps at the join of a loop. Births, tracks and noise repeat by construction, which leaves a particle
 * that lasts the whole loop, and what a user's shader makes of time. Both are tried out, so no key is left out. */
#pragma once

#include "render/renderer.h"

/* Appends a warning for each emitter whose lasting particles do not end as they began. It needs no GL. */
void loop_warn_of_particles(const Scene *scene, StringList *warnings);

/* Appends a warning if the scene's own shaders jump. It draws a few frames, with the particles of `snapshot` held
 * still, and changes their ages. */
bool loop_warn_of_shaders(Device *device, const Scene *scene, const ShaderSet *shaders, Snapshot *snapshot,
                          StringList *warnings, Error *error);
