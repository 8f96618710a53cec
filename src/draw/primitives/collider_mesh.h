/* Colliders as triangles. */
#pragma once

#include "scene/model/scene.h"

typedef struct {
    float position[3], normal[3];
    float glow[4]; /* light from particles, filled in for each frame; then the opacity */
} MeshVertex;

/* Counter-clockwise from outside. Fine enough to take light at its vertices. */
typedef struct {
    const Collider *collider;
    ARRAY(MeshVertex) vertices;
    ARRAY(uint16_t) indices;
} Mesh;

Mesh mesh_build(const Collider *collider);
void mesh_free(Mesh *mesh);
