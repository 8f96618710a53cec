/* When and where a libGDX emitter's particles are born. */
#pragma once

#include "import/libgdx/particle_file.h"

void libgdx_write_births(const Reading *reading, const GdxEmitter *gdx);

/* False for a point, and for an ellipse with no width or no height, which the engine takes for one. */
bool libgdx_has_shape(const GdxEmitter *gdx);

/* In seconds. */
typedef struct {
    bool is_endless;
    double settling; /* until it is in its stride or, if it is not endless, until its last particle is dead */
    double pulse;    /* how often it comes round, if its cycle shows; otherwise 0 */
} GdxTimes;

GdxTimes libgdx_times(const Reading *reading, const GdxEmitter *gdx);
