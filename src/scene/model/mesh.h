/* A mesh's shape, as triangles. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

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
