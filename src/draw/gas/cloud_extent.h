/* Where the gas shows, for the work that needs no picture of it. */
#pragma once

#include "scene/model/scene.h"
#include "sim/gas/volume.h"

typedef ARRAY(Vec3) Rim;

/* Points on the outline: the centres of the first and the last cell that show in each row. Free the items. */
Rim gas_rim(const Scene *scene, const Volume *volume);
