/* Drawn colliders: lit solids, and hold-outs that only hide. */
#pragma once

#include "render/frame.h"
#include "render/meshes.h"
#include "render/programs.h"

typedef struct {
    ARRAY(Mesh) meshes;
    GLuint program;
} Solids;

/* A collider that several emitters list is drawn once. */
bool solids_create(Solids *solids, Device *device, const Scene *scene, const ShaderSet *shaders, Error *error);
void solids_free(Solids *solids);

/* Into the bound target. Leaves the depth test on and depth writes off, as particles need. */
void solids_draw(Solids *solids, const Frame *frame, bool depth_only);
