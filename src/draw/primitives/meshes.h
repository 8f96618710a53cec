/* Each particle as a solid shape. */
#pragma once

#include "draw/primitives/primitive_kind.h"
#include "scene/model/mesh.h"

/* Rocks and shards: convex solids with flat faces, each cut by planes of its own. */

/* Replaces the model, reusing its memory. `kind` is MESH_ROCK or MESH_SHARD, and `key` is the particle's. */
void fragment_build(MeshModel *model, MeshKind kind, uint64_t key);

DrawParticles meshes_draw;
BoundParticle meshes_bound;
