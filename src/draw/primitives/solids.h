/* Drawn colliders: lit solids, and hold-outs that only hide. */
#pragma once

#include "draw/frame.h"
#include "draw/primitives/collider_mesh.h"

typedef ARRAY(Mesh) Solids;

bool scene_has_solids(const Scene *scene);
bool emitter_fades_at_solids(const Scene *scene, const Emitter *emitter);

/* In the order to draw them. A collider that several emitters list is there once. */
Solids solids_make(const Scene *scene);
void solids_free(Solids *solids);

/* Gives each vertex the light of the glowing particles. */
void solids_light(Solids *solids, const Frame *frame);
