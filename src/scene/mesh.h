/* The shape of `primitive: mesh`. The table in mesh_fields.c says what each member means. */
#pragma once

#include "scene/curve.h"
#include "scene/node.h"

typedef enum { MESH_SPHERE, MESH_CUBE, MESH_CYLINDER, MESH_CONE, MESH_PLANE } MeshShape;

typedef struct {
    const Node *source;
    MeshShape shape;
    int segments;
    bool back_faces;
} MeshLook;
