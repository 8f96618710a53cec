/* Finding the particles that jump at the join of a loop. Births, tracks and noise repeat by construction, which leaves
 * a particle that lasts the whole loop. That is simulated and compared, so no key is left out. */
#pragma once

#include "base/interrupt.h"
#include "scene/model/scene.h"

/* Appends a warning for each emitter whose lasting particles do not end as they began. */
void loop_warn_of_particles(const Scene *scene, Monitor monitor, StringList *warnings);
