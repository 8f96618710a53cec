/* A mesh's shape, as triangles. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"
#include "document/node.h"

#include <stdint.h>

typedef struct {
    Vec3 position;        /* within the cube from -0.5 to 0.5 */
    Vec3 normal, tangent; /* unit vectors; the tangent points to the sprite's right */
    float corner[2];      /* in the sprite, from -0.5 to 0.5, y up */
} ModelVertex;

/* Counter-clockwise from outside. Zero is the empty model. */
typedef struct {
    ARRAY(ModelVertex) vertices;
    ARRAY(uint32_t) indices;
} MeshModel;

/* Centres the points on the origin, and scales them alike each way until their longest side is 1. Returns their
 * extent then, which is zero if they are all one point. */
Vec3 model_fit_points(Vec3 *points, size_t count);

/* Sets `corner` as if the sprite were cast on the vertex from the side of the cube that its face is most turned to. */
void model_vertex_project(ModelVertex *vertex, Vec3 face_normal);

/* Sets every tangent, which must be zero, from the corners and the normals. */
void model_find_tangents(MeshModel *model);

/* Whether it has no holes and faces outward, so that its back faces can never show. */
bool model_is_closed(const MeshModel *model);

uint64_t model_hash(const MeshModel *model);
void model_free(MeshModel *model);

/* The shape of `primitive: mesh`. */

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

/* A regular shape as triangles. Empty for a rock, a shard or a file. */
MeshModel model_build(const MeshLook *look);
