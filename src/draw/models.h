/* The shapes of `primitive: mesh`, as triangles. */
#pragma once

#include "scene/mesh.h"

typedef struct {
    Vec3 position;        /* within the cube from -0.5 to 0.5 */
    Vec3 normal, tangent; /* unit vectors; the tangent points to the sprite's right */
    float corner[2];      /* in the sprite, from -0.5 to 0.5, y up */
} ModelVertex;

/* Counter-clockwise from outside. It fits in one batch. */
typedef struct {
    ARRAY(ModelVertex) vertices;
    ARRAY(uint16_t) indices;
} Model;

Model model_build(const MeshLook *look);
void model_free(Model *model);
