/* Rocks and shards: convex solids with flat faces, each cut by planes of its own. */
#pragma once

#include "scene/model/mesh_part.h"

/* Replaces the model, reusing its memory. `kind` is MESH_ROCK or MESH_SHARD, and `key` is the particle's. */
void fragment_build(MeshModel *model, MeshKind kind, uint64_t key);
