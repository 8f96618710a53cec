/* Each particle as a solid shape. */
#pragma once

#include "draw/primitives/primitive_kind.h"
#include "scene/model/mesh.h"

/* Builds a rock or a shard: a convex solid with flat faces, cut by planes of its own. It replaces the model, reusing
 * its memory. `kind` is MESH_ROCK or MESH_SHARD, and `key` is the particle's. */
void fragment_build(MeshModel *model, MeshKind kind, uint64_t key);

DrawParticles meshes_draw;
BoundParticle meshes_bound;
