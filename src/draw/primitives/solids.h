/* Drawn colliders: lit solids, and hold-outs that only hide. */
#pragma once

#include "draw/frame.h"

typedef struct {
    float position[3], normal[3];
    float glow[4]; /* light from particles, filled in for each frame; then the opacity */
} MeshVertex;

/* A collider as triangles, counter-clockwise from outside. They are fine enough to take light at their vertices. */
typedef struct {
    const Collider *collider;
    ARRAY(MeshVertex) vertices;
    ARRAY(uint16_t) indices;
} Mesh;

typedef ARRAY(Mesh) Solids;

bool emitter_fades_at_solids(const Scene *scene, const Emitter *emitter);

/* In the order to draw them. A collider that several emitters list is there once. */
Solids solids_make(const Scene *scene);
void solids_free(Solids *solids);

/* Gives each vertex the light of the glowing particles. */
void solids_light(Solids *solids, const Frame *frame);
