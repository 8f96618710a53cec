/* The regular shapes of `primitive: mesh`, as triangles. */
#pragma once

#include "scene/model/mesh_part.h"

/* Empty for a rock, a shard or a file. */
MeshModel model_build(const MeshLook *look);
