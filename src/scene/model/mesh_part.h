/* The shape of `primitive: mesh`. The table in mesh_fields.c says what each member means. */
#pragma once

#include "document/node.h"
#include "scene/model/mesh.h"

typedef enum {
    MESH_SPHERE,
    MESH_CUBE,
    MESH_CYLINDER,
    MESH_CONE,
    MESH_PLANE,
    MESH_ROCK,
    MESH_SHARD,
    MESH_COIN,
    MESH_FILE
} MeshKind;

/* An OBJ file, read when the scene is. */
typedef struct ModelFile {
    const char *path; /* as written */
    MeshModel model;
    Vec3 extent; /* its sides, of which the longest is 1 */
    uint64_t hash;
    bool is_closed;
    const struct ModelFile *earlier; /* the one that the scene read before it */
} ModelFile;

typedef struct {
    MeshKind kind;
    const ModelFile *file; /* NULL but for MESH_FILE */
} MeshShape;

typedef struct {
    const Node *source;
    MeshShape shape;
    int segments;
    double depth;
    bool back_faces;
    double shine, rim;

    MeshModel model; /* what every particle shows; empty for a fragment */
} MeshLook;

/* Whether each particle has a shape of its own. */
static inline bool mesh_is_fragment(const MeshLook *mesh)
{
    return mesh->shape.kind == MESH_ROCK || mesh->shape.kind == MESH_SHARD;
}
